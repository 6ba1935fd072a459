// From a graph of roads to the hierarchy that answers for the trips between some of its nodes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/roads/hierarchy.h"

namespace caravan {

struct RoadGraph {
  struct Link {
    uint32_t from, to;
    Trip there, back;  // kNoTrip against a one-way street.
  };
  uint32_t nodes = 0;
  std::vector<Link> links;
};

// `places` are nodes of the graph, and become those of the hierarchy. Nothing if the graph is so
// tangled, as no real roads are, that the work would be out of proportion to its size.
std::optional<Hierarchy> Contract(const RoadGraph& graph, std::span<uint32_t> places);

// The part of `roads` that trips between `places` need. They become its nodes; a 0 stays 0.
Hierarchy PartAbove(const HierarchyView& roads, std::span<uint32_t> places);

}  // namespace caravan
