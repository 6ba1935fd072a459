// The maps of the report, as SVG with no script.
#pragma once

#include <string>
#include <vector>

#include "server/analysis/prevalence_map.h"
#include "server/language/language.h"
#include "server/monitor/survey_map.h"

namespace caravan {

// Each PSU by its state in `map`, which is MapOf(teams) or a changed copy. Empty without positions.
absl::StatusOr<std::string> RouteMapFigure(const std::vector<TeamState>& teams,
                                           const SurveyMap& map, const Language& language);

struct ModelledFigure {
  std::string title;
  std::string svg;
  CARAVAN_JSON_FIELDS(ModelledFigure, title, svg)
};

// The prevalence, its uncertainty, and the chance that it is above the threshold.
std::vector<ModelledFigure> ModelledFigures(const PrevalenceMap& map,
                                            const Language& language = Language::English());

}  // namespace caravan
