// A short path through a set of places.
#pragma once

#include <span>
#include <vector>

#include "engine/sampling/places.h"

namespace caravan {

// The places in `spots`, in the order to visit them. The path may start and end anywhere. It is
// never longer than the order given, and places on one spot stay together.
std::vector<uint32_t> ShortestRoute(std::span<const Spot> spots);

}  // namespace caravan
