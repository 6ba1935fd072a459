// The plots of a comparison of designs, as inline SVG.
#pragma once

#include "server/output/json_words.h"

namespace caravan {

// The WHO design, and then the others, of a comparison or of one point of its sweep.
std::vector<std::pair<std::string, Json>> NamedDesigns(const Json& point);
inline const Json& PrimaryFigures(const Json& design) {
  return design["estimators"][design["primary"].get<std::string>()];
}
// "size 30, threshold 0.01"
std::string SettingsText(const Json& settings);

// Cases found, error and cost per case, each over the WHO design's.
std::string RatiosFigure(const Json& comparison);

// The spread of one quantity. Empty where it is not known.
std::string RangeFigure(const Json& comparison, const char* key, const char* title);

// Cases found and error, setting by setting.
std::string SweepFigures(const Json& comparison);

}  // namespace caravan
