// Each design's own estimators, applied to a survey.
#pragma once

#include <string>
#include <vector>

#include "engine/estimation/sequential_estimators.h"
#include "server/survey/estimates.h"

namespace caravan {

// Each gives `estimates`, `population` (that which they cover), and its design's own keys.
// With nothing to estimate from, the estimates' values are null.
Json SequentialTotals(const std::vector<TeamState>& teams, const Assumptions& assumptions,
                      std::vector<std::string>& warnings);
absl::StatusOr<Json> ClusterTotals(const std::vector<TeamState>& teams,
                                   const EstimateOptions& options, const Assumptions& assumptions,
                                   std::vector<std::string>& warnings);

inline Json EstimateJson(const Estimate* estimate) {
  if (estimate == nullptr) {
    return {{"total", nullptr},
            {"variance", nullptr},
            {"prevalence", nullptr},
            {"lower", nullptr},
            {"upper", nullptr}};
  }
  return {{"total", estimate->total},
          {"variance", estimate->variance},
          {"prevalence", estimate->prevalence},
          {"lower", estimate->limits.lower},
          {"upper", estimate->limits.upper}};
}

}  // namespace caravan
