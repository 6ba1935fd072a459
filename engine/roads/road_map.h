// Roads as a map draws them, and the networks that they form.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "engine/sampling/places.h"

namespace caravan {

struct RoadRules {
  double speed = 0;  // In km/h.
  bool forward = true, backward = true;
  bool can_leave = true;  // Anywhere along it, unlike a motorway, a tunnel or a ferry.
};

// A *segment* is a position in `path`, and runs from that point to the next of the same road.
struct RoadMap {
  struct Road {
    uint32_t end;  // In `path`. It has two points or more.
    RoadRules rules;
  };
  std::vector<Spot> points;    // On the Earth. Roads meet where they share one.
  std::vector<uint32_t> path;  // Each road's points in turn.
  std::vector<Road> roads;

  double KilometresOf(uint32_t segment) const {
    return std::sqrt(SquaredDistance(points[path[segment]], points[path[segment + 1]]));
  }
  // On the ground, and not on the chord, which runs below it.
  Spot Along(uint32_t segment, double share) const;
};

// A road from one junction to the next.
struct Stretch {
  uint32_t begin, end;  // Its segments.
  uint32_t from, to;    // Junctions.
  uint32_t road;
  uint32_t network;  // From 0 for the longest.
};

// Within a *network* one can drive from anywhere to anywhere.
struct RoadNetworks {
  uint32_t junctions = 0;
  uint32_t count = 0;
  std::vector<Stretch> stretches;  // In the order of the map's path.
};

// Shorter networks, such as a car park or a street that the extract's edge cut off, are left out.
constexpr double kShortestNetworkKm = 5;

// The longest network is kept whatever its length. One has a road that can be left.
RoadNetworks FindNetworks(const RoadMap& map);

}  // namespace caravan
