// Brewer's (1975) draw-by-draw sampling without replacement, as in Tillé 2006, algorithm 6.10.
// Every unit enters the sample with exactly its given probability.
#pragma once

#include <span>
#include <vector>

#include "engine/sampling/uniforms.h"

namespace caravan {

// Each unit's chance in the next draw, when those `taken` are in and `left` more are to come. A
// unit of probability 1 is taken before any other.
std::vector<double> BrewerChances(std::span<const double> probabilities,
                                  const std::vector<bool>& taken, size_t left);

// Whether each unit is selected. Requires probabilities in (0, 1] that sum to `size`.
std::vector<bool> DrawBrewer(std::span<const double> probabilities, size_t size, Uniforms uniforms);

}  // namespace caravan
