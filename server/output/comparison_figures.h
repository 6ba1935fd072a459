// The plots of a comparison of designs, as inline SVG.
#pragma once

#include "server/comparison/comparison_result.h"

namespace caravan {

// The WHO design, and then the others.
Named<SimulatedDesign> NamedDesigns(const ComparedDesigns& compared);
// "size 30, threshold 0.01"
std::string SettingsText(const SweptSettings& settings);

// Something that differs from one simulated survey to the next.
struct FieldQuantity {
  const char* title;
  // Null where it is not known.
  const SimulatedSpread* (*of)(const SimulatedDesign&);
  bool is_distance = false;
};
const std::vector<FieldQuantity>& FieldQuantities();

// One point for each design: its cases against its error, over the WHO design's at equal effort.
std::string TradeFigure(const ComparedDesigns& compared);
// Cases found, error and cost per case, each over the WHO design's.
std::string RatiosFigure(const ComparedDesigns& compared);
// The same, setting by setting.
std::string SweepFigures(const std::vector<SweepResult>& sweep);

// The spread of one quantity. Empty where it is not known.
std::string RangeFigure(const ComparedDesigns& compared, const FieldQuantity& quantity);

}  // namespace caravan
