// The modelled map's three pictures, as SVG.
#pragma once

#include <string>
#include <vector>

#include "server/analysis/prevalence_map.h"

namespace caravan {

struct ModelledFigure {
  std::string title;
  std::string svg;
  CARAVAN_JSON_FIELDS(ModelledFigure, title, svg)
};

// The prevalence, its uncertainty, and the chance that it is above the threshold.
std::vector<ModelledFigure> ModelledFigures(const PrevalenceMap& map);

}  // namespace caravan
