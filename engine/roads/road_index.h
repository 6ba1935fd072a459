// The nearest point of a road.
#pragma once

#include <optional>
#include <vector>

#include "engine/roads/road_map.h"
#include "engine/sampling/kd_tree.h"

namespace caravan {

struct RoadPoint {
  uint32_t segment = 0;
  double share = 0;  // How far along it.
  uint32_t network = 0;
  double gap = INFINITY;  // In km, from the spot that was asked about.
};

// Of the networks' roads that can be left. What it is made from must outlive it.
class RoadIndex {
 public:
  // Requires a network.
  RoadIndex(const RoadMap* map, const RoadNetworks* networks);

  // Its gap is infinite if no road is within `limit` km.
  RoadPoint Nearest(const Spot& from, double limit = INFINITY) const;

  // For each network but the longest, the two ends of a short straight line to a longer one. The
  // second has its length as the gap. It uses the index up.
  std::vector<std::pair<RoadPoint, RoadPoint>> Crossings() &&;

 private:
  // For each network but the longest.
  std::vector<std::vector<uint32_t>> SlotsOfIslands() const;

  const RoadMap& map_;
  uint32_t networks_;
  std::vector<uint32_t> network_of_;  // By segment.
  KdTree tree_;                       // The middles of short pieces, each with its segment.
};

}  // namespace caravan
