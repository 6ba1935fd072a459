// Sharing a sample in proportion to size.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

// Probabilities proportional to `sizes` that sum to `sample`. Any that would pass 1 is set to 1,
// and the rest share what is left. Sizes must be positive and finite.
absl::StatusOr<std::vector<double>> ProportionalToSize(std::span<const double> sizes,
                                                       uint32_t sample);

// Whole numbers near `shares` that sum to `total`, each from 1 to its entry in `most`.
// Requires shares.size() <= total <= the sum of `most`.
std::vector<uint32_t> Apportion(std::span<const double> shares, std::span<const uint32_t> most,
                                uint32_t total);

}  // namespace caravan
