// The frame's target population in route order.
#pragma once

#include <vector>

#include "engine/sampling/places.h"
#include "server/intake/frame.h"

namespace caravan {

struct PlacedRoads;

// Requires coordinates.
inline Spot SpotOfRow(const Frame& frame, size_t row) {
  return SpotAt(frame.x[row], frame.y[row], frame.degrees());
}

// Strata come as they first appear, and within each the file's order holds. A *unit* is a place in
// this order.
struct FrameOrder {
  explicit FrameOrder(const Frame& frame);

  // A column of the frame, by unit. Empty if it is.
  std::vector<double> Of(const std::vector<double>& column) const;
  double Sum(const std::vector<double>& column) const;
  std::vector<Spot> Spots(const Frame& frame) const;

  // Puts each stratum in the order of its shortest route, which begins at the end that is nearer to
  // where the one before it ended. Requires coordinates.
  void Shorten(const Frame& frame);
  // The same by driving time. `roads` has the frame's rows.
  void Quicken(const Frame& frame, const PlacedRoads& roads);

  std::vector<size_t> rows;
  std::vector<uint32_t> stratum_lengths;
};

// Fails unless the frame has coordinates, naming what needs them.
absl::Status NeedPositions(const Frame& frame, absl::string_view what);

}  // namespace caravan
