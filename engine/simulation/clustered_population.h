// A test population like those of Mecatti et al. 2023, section 7.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

struct ClusteredOptions {
  uint32_t side = 15;  // The grid has side × side cells.
  uint32_t people = 250'000;
  uint32_t cases = 1'250;
  uint32_t clusters = 3;
  double clustered_share = 0.7;  // Of the cases; the others fall anywhere.
  double spread = 0.04;          // A cluster's standard deviation, as a share of the side.
  uint64_t seed = 1;
};

// Table 1 of that paper: the share of cases in clusters, in its six scenarios.
constexpr std::array<double, 6> kScenarioShares = {0, 0.3, 0.4, 0.47, 0.6, 0.7};

struct GridCell {
  uint32_t column = 0;
  uint32_t row = 0;
  uint32_t population = 0;
  uint32_t cases = 0;
};

// The cells in serpentine order, so that each lies beside the one before.
absl::StatusOr<std::vector<GridCell>> GenerateClustered(const ClusteredOptions& options);

}  // namespace caravan
