// What the model of prevalence may learn from the stops.
#pragma once

#include <optional>
#include <vector>

#include "server/analysis/plan_frame.h"

namespace caravan {

// Nothing for a stop that was not reached, or whose results are mostly still out. Where some are,
// it counts as a smaller sample. The observation's unit is left 0.
std::optional<Observation> KnownAt(const TeamState& team, size_t stop, bool by_screening);

// In the order of their units.
std::vector<Observation> KnownResults(const std::vector<TeamState>& teams, const PlanFrame& frame,
                                      bool by_screening);

}  // namespace caravan
