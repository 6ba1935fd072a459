// Neighbours from positions, for adaptive cluster sampling.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

using Links = std::vector<std::pair<uint32_t, uint32_t>>;

// Each unit's column and row. Cells may be missing, but those given must lie on one regular grid.
absl::StatusOr<std::vector<std::pair<int64_t, int64_t>>> GridCells(std::span<const double> x,
                                                                   std::span<const double> y);

// Cells that share an edge.
absl::StatusOr<Links> GridLinks(std::span<const double> x, std::span<const double> y);

// From each unit to its `k` nearest. With `degrees`, x and y are longitude and latitude.
Links NearestLinks(std::span<const double> x, std::span<const double> y, bool degrees, size_t k);

// What a Neighbourhood points to.
struct Adjacency {
  std::vector<uint32_t> ends;
  std::vector<uint32_t> neighbours;
};

// Makes each link go both ways, once, and drops any from a unit to itself.
Adjacency Symmetric(size_t units, Links links);

}  // namespace caravan
