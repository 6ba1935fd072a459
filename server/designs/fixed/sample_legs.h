// Legs for a sample that is drawn before field work. Its stops are put in order and shared evenly
// among the teams; every other PSU goes with the stop before it, or on a shortest route the
// nearest.
#pragma once

#include "server/planning/plan_draft.h"

namespace caravan {

struct DrawnStop {
  uint32_t unit = 0;
  v1::Drawn drawn = {};
  std::optional<LegDraft::Part> part = {};
};

// `stops` are in the order of their units, and each stratum has one. `probabilities` are by unit.
absl::Status DraftSampleLegs(const Frame& frame, std::vector<DrawnStop> stops,
                             std::span<const double> probabilities, const PlanOptions& options,
                             PlanDraft& draft);

}  // namespace caravan
