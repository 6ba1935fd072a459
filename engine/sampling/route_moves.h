// Local search on a path.
#pragma once

#include <span>
#include <vector>

#include "engine/sampling/places.h"

namespace caravan {

// Starts from the order of `spots`, and shortens it by 2-opt (a stretch is reversed) and Or-opt (a
// stretch of any length is moved, either way round) until neither helps among near neighbours.
std::vector<uint32_t> ImproveRoute(std::span<const Spot> spots);

}  // namespace caravan
