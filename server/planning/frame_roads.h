// A frame's PSUs on a road map.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/roads/road_map.h"
#include "engine/roads/road_times.h"
#include "engine/sampling/team_routes.h"
#include "server/intake/frame.h"

namespace caravan {

struct PlacedRoads {
  std::shared_ptr<const RoadTimes> times;
  std::vector<uint32_t> nodes;     // By place.
  std::vector<uint32_t> detached;  // The nodes of those far from a road or on an island. Sorted.

  OnRoads on_roads() const { return {times.get(), nodes}; }
  // The same roads, with only those places.
  PlacedRoads Of(std::span<const size_t> places) const;
};

struct FrameRoads {
  RoadMap map;
  PlacedRoads rows;  // A row outside the target population has the node 0.
};

// Refuses a frame that is not in degrees, or that the extract does not cover. It warns of the PSUs
// that no road reaches.
absl::StatusOr<std::shared_ptr<const FrameRoads>> ReadFrameRoads(const Frame& frame,
                                                                 NamedFile extract,
                                                                 Warnings& warnings);

// For positions that are not those of the frame's rows. It is as much work again.
absl::StatusOr<PlacedRoads> PlaceOnRoads(const FrameRoads& roads, std::span<const Spot> spots);

}  // namespace caravan
