#include "engine/roads/road_map.h"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace caravan {
namespace {

constexpr uint32_t kUnnumbered = UINT32_MAX;

RoadNetworks CutAtJunctions(const RoadMap& map) {
  std::vector<bool> seen(map.points.size());
  std::vector<bool> shared(map.points.size());
  for (const uint32_t point : map.path) {
    shared[point] = seen[point];
    seen[point] = true;
  }
  RoadNetworks all;
  std::vector<uint32_t> junctions(map.points.size(), kUnnumbered);
  const auto junction_at = [&](uint32_t position) {
    uint32_t& junction = junctions[map.path[position]];
    if (junction == kUnnumbered) junction = all.junctions++;
    return junction;
  };
  for (uint32_t road = 0, begin = 0; road < map.roads.size(); begin = map.roads[road++].end) {
    for (uint32_t at = begin + 1; at < map.roads[road].end; ++at) {
      if (!shared[map.path[at]] && at + 1 < map.roads[road].end) continue;
      all.stretches.push_back({begin, at, junction_at(begin), junction_at(at), road, 0});
      begin = at;
    }
  }
  return all;
}

// Each junction's strongly connected component.
std::vector<uint32_t> ComponentsOf(const RoadMap& map, const RoadNetworks& all) {
  std::vector<std::pair<uint32_t, uint32_t>> arcs;
  for (const Stretch& stretch : all.stretches) {
    const RoadRules& rules = map.roads[stretch.road].rules;
    if (rules.forward) arcs.emplace_back(stretch.from, stretch.to);
    if (rules.backward) arcs.emplace_back(stretch.to, stretch.from);
  }
  const boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                           boost::no_property, uint32_t>
      graph(boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), all.junctions);
  std::vector<uint32_t> components(all.junctions);
  boost::strong_components(graph, boost::make_iterator_property_map(
                                      components.begin(), boost::get(boost::vertex_index, graph)));
  return components;
}

}  // namespace

Spot RoadMap::Along(uint32_t segment, double share) const {
  const Spot& a = points[path[segment]];
  const Spot& b = points[path[segment + 1]];
  Spot spot = a;
  for (size_t axis = 0; axis < 3; ++axis) spot[axis] += share * (b[axis] - a[axis]);
  const double lift = std::sqrt(SquaredDistance(a, {}) / std::max(SquaredDistance(spot, {}), 1.0));
  for (double& coordinate : spot) coordinate *= lift;
  return spot;
}

RoadNetworks FindNetworks(const RoadMap& map) {
  RoadNetworks all = CutAtJunctions(map);
  if (all.stretches.empty()) return all;
  const std::vector<uint32_t> components = ComponentsOf(map, all);
  std::erase_if(all.stretches, [&](const Stretch& stretch) {
    return components[stretch.from] != components[stretch.to];
  });
  std::vector<double> lengths(all.junctions);
  for (const Stretch& stretch : all.stretches) {
    if (!map.roads[stretch.road].rules.can_leave) continue;
    for (uint32_t segment = stretch.begin; segment < stretch.end; ++segment)
      lengths[components[stretch.from]] += map.KilometresOf(segment);
  }
  const double least =
      std::min(kShortestNetworkKm, *std::max_element(lengths.begin(), lengths.end()));
  std::vector<std::pair<double, uint32_t>> kept;
  for (uint32_t component = 0; component < lengths.size(); ++component) {
    if (lengths[component] > 0 && lengths[component] >= least)
      kept.emplace_back(lengths[component], component);
  }
  std::sort(kept.rbegin(), kept.rend());
  std::vector<uint32_t> networks(all.junctions, kUnnumbered);
  for (const auto& component : kept) networks[component.second] = all.count++;
  for (Stretch& stretch : all.stretches) stretch.network = networks[components[stretch.from]];
  std::erase_if(all.stretches,
                [](const Stretch& stretch) { return stretch.network == kUnnumbered; });
  return all;
}

}  // namespace caravan
