// Sharing a sample among strata. Units come stratum after stratum, and `lengths` counts each one's.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

// In proportion to the units' `measures`, with at least 1 each.
absl::StatusOr<std::vector<uint32_t>> AllocateInProportion(std::span<const double> measures,
                                                           std::span<const uint32_t> lengths,
                                                           uint32_t size);

// Neyman 1934: in proportion to the standard deviation that one draw by `measures` gives the
// stratum's total of `guide`. With equal measures that is N_h S_h. Each gets 2 if the size allows.
absl::StatusOr<std::vector<uint32_t>> AllocateByNeyman(std::span<const double> measures,
                                                       std::span<const double> guide,
                                                       std::span<const uint32_t> lengths,
                                                       uint32_t size);

}  // namespace caravan
