// Replicate weights by Fay's (1989) generalised replication, so that other software can find the
// design's variances: the sum of the replicates' squared deviations over R (1 - kFayCoefficient)².
//
// PSUs are perturbed along the columns of a Hadamard matrix, each by its √(1 - probability), and
// people, or segments and households, at random for the later stages. The weights are then adjusted
// as the survey's were. What a spread or balanced design gains is not reproduced, so its variances
// come out larger.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/estimation/sample_weights.h"

namespace caravan {

constexpr double kFayCoefficient = 0.5;

// A power of two, from 64 to 256.
size_t ReplicateCount(const SurveySample& sample);

// For each replicate, the full weight of a person in each cell. `weights` are the survey's own. A
// cell of several people moves as one, so the second stage is perturbed only where `one_each`
// says that each cell is one person; otherwise PSUs are taken as drawn with replacement.
std::vector<std::vector<float>> ReplicateWeights(const SurveySample& sample,
                                                 const SampleWeights& weights, bool one_each,
                                                 uint64_t seed);

}  // namespace caravan
