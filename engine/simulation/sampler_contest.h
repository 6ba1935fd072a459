// GLS against other ways of drawing positions, on sixteen squares (Liu et al., section 5.2).
//
// Their settings are in a supplement that we have not seen, so these are ours: in each square,
// known cases are 1 to 5% of the people and infections 1.5 to 2.5 times those, both spread as a
// normal density about its centre with a standard deviation of a quarter of its side.
#pragma once

#include <array>
#include <cstdint>

namespace caravan {

// The first normalises each draw by its own lattice. The next three divide by the exact density, as
// the paper does, and each looks at the kernel 210 times for a position.
constexpr std::array<const char*, 5> kContestants = {"gls", "gls_as_printed", "sir",
                                                     "metropolis_hastings", "stratified"};

// Means over the settings.
struct ContestScore {
  double bias = 0;
  double deviation = 0;       // Over that of equation 9.
  double coverage = 0;        // With v0 / r and Student's t.
  double paper_coverage = 0;  // With equation 13 and the normal.
};

// 16 positions and 10,000 people. Requires two repetitions.
std::array<ContestScore, kContestants.size()> RunSamplerContest(uint32_t settings,
                                                                uint32_t repetitions,
                                                                uint64_t seed);

}  // namespace caravan
