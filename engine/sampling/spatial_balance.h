// How evenly a sample covers the map.
#pragma once

#include <span>

#include "engine/sampling/places.h"

namespace caravan {

// Stevens and Olsen 2004: the mean of (v - 1)², where v sums the probabilities of the units that
// are nearest to a selected one. 0 is perfect, and a simple random sample gives about 0.3. A unit
// that is equally near to several is shared among them. Requires a sample.
double VoronoiBalance(std::span<const double> probabilities, std::span<const Spot> spots,
                      std::span<const uint32_t> sample);

}  // namespace caravan
