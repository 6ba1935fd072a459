#pragma once

#include <vector>

#include "server/survey/survey.h"

namespace caravan {

// For each of the route's visits, what its cases are multiplied by in the design's unbiased total:
// 1 / p, or under ACS 1 / α of its network, and 0 for an edge unit outside the initial sample.
std::vector<double> StopWeights(const TeamState& team);

}  // namespace caravan
