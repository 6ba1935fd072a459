// The report's figures, as inline SVG.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "server/monitor/survey_map.h"

namespace caravan {

constexpr double kMapMargin = 16;

// Fits the points of Flatten() into a figure. They must outlive it.
class MapProjection {
 public:
  explicit MapProjection(std::span<const float> points);

  double XOf(size_t psu) const;
  double YOf(size_t psu) const;
  // Without the margins.
  double width() const { return (high_[0] - low_[0]) * scale_; }
  double height() const { return (high_[1] - low_[1]) * scale_; }

 private:
  std::span<const float> points_;
  std::array<double, 2> low_ = {0, 0};
  std::array<double, 2> high_ = {0, 0};
  double scale_ = 1;
};

// Empty without coordinates.
std::string MapFigure(const SurveyMap& map);

struct PlottedInterval {
  std::string name;
  double prevalence = 0, lower = 0, upper = 0;
};
std::string IntervalFigure(const std::vector<PlottedInterval>& rows);

// The share positive at each stop, in the order visited.
std::string StopsFigure(const std::vector<TeamState>& teams);

}  // namespace caravan
