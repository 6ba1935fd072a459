// Places joined to a map's roads, so that there is a trip from each to every other.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/roads/contraction.h"
#include "engine/roads/road_map.h"

namespace caravan {

constexpr double kOffRoadSpeed = 5;   // In km/h, along a straight line where the map has no road.
constexpr double kFarFromRoadKm = 2;  // As in the World Bank's Rural Access Index.

struct JoinedPlaces {
  RoadGraph graph;
  size_t road_links = 0;  // The links after these join remote places to each other.
  // By place.
  std::vector<uint32_t> nodes;
  std::vector<double> gaps;     // To the nearest road, in km.
  std::vector<bool> on_island;  // That road is not of the longest network.
};

// A straight line joins each place to the nearest point of a road, and each network to a longer
// one. A place that is far from any road is also joined to the few places that are nearer than
// that road. Nothing if the map has no network.
std::optional<JoinedPlaces> JoinToRoads(const RoadMap& map, std::span<const Spot> places);

}  // namespace caravan
