// What lies ahead on a leg, for one who knows its uniforms but not its results.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/sampling/sequential_walk.h"
#include "engine/simulation/random.h"

namespace caravan {

// Each function takes a walk and the uniforms of its whole leg.

// The first PSU from walk.position() on that is selected.
std::optional<size_t> FirstStop(SequentialWalk walk, std::span<const double> uniforms);

// PSUs from `from` on whose uniform is below the least probability that they can ever have. Others
// may be just as certain; these can be shown to be.
std::vector<size_t> CertainStops(const SequentialRule& rule, std::span<const double> initial,
                                 std::span<const double> uniforms, size_t from);

struct HotRates {
  double unforced = 0;
  double forced = 0;
};

// The mean number of stops from walk.position() on, over that many made-up futures.
double ExpectedStops(const SequentialWalk& walk, std::span<const double> uniforms, HotRates rates,
                     int futures, Random& random);

}  // namespace caravan
