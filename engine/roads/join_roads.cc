#include "engine/roads/join_roads.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/roads/road_index.h"

namespace caravan {
namespace {

constexpr size_t kOffRoadNeighbours = 4;

// Where a straight line meets a road.
struct RoadCut {
  uint32_t segment;
  double share;
  uint32_t node;
};

// A link of no length can be passed either way, so that two cuts on one spot need no detour.
RoadGraph::Link LinkOver(uint32_t from, uint32_t to, double km, const RoadRules& rules) {
  const Trip trip = MakeTrip(static_cast<uint32_t>(std::lround(36'000 * km / rules.speed)),
                             static_cast<uint32_t>(std::lround(1'000 * km)));
  return {from, to, rules.forward || trip == 0 ? trip : kNoTrip,
          rules.backward || trip == 0 ? trip : kNoTrip};
}

void LinkStretches(const RoadMap& map, const RoadNetworks& networks, std::vector<RoadCut> cuts,
                   RoadGraph& graph) {
  std::sort(cuts.begin(), cuts.end(), [](const RoadCut& a, const RoadCut& b) {
    return std::tie(a.segment, a.share, a.node) < std::tie(b.segment, b.share, b.node);
  });
  auto cut = cuts.begin();
  for (const Stretch& stretch : networks.stretches) {
    const RoadRules& rules = map.roads[stretch.road].rules;
    uint32_t from = stretch.from;
    double km = 0;  // From there to the start of the segment.
    for (uint32_t segment = stretch.begin; segment < stretch.end; ++segment) {
      const double length = map.KilometresOf(segment);
      for (; cut != cuts.end() && cut->segment == segment; ++cut) {
        graph.links.push_back(LinkOver(from, cut->node, km + cut->share * length, rules));
        from = cut->node;
        km = -cut->share * length;
      }
      km += length;
    }
    graph.links.push_back(LinkOver(from, stretch.to, km, rules));
  }
}

void LinkRemotePlaces(std::span<const Spot> places, std::span<const uint32_t> distinct,
                      JoinedPlaces& joined) {
  std::vector<KdTree::Entry> entries;
  for (const uint32_t place : distinct) entries.push_back({places[place], joined.nodes[place]});
  const KdTree tree(std::move(entries));
  std::array<KdTree::Near, kOffRoadNeighbours + 1> found = {};
  for (const uint32_t place : distinct) {
    if (joined.gaps[place] <= kFarFromRoadKm) continue;
    for (const KdTree::Near& other : tree.Nearest(places[place], found).subspan(1)) {
      const double km = std::sqrt(other.squared_distance);
      if (km >= joined.gaps[place]) break;
      joined.graph.links.push_back(
          LinkOver(joined.nodes[place], tree[other.slot].unit, km, {kOffRoadSpeed}));
    }
  }
}

}  // namespace

std::optional<JoinedPlaces> JoinToRoads(const RoadMap& map, std::span<const Spot> places) {
  const RoadNetworks networks = FindNetworks(map);
  if (networks.count == 0) return std::nullopt;
  JoinedPlaces joined;
  RoadGraph& graph = joined.graph;
  graph.nodes = networks.junctions;
  std::vector<RoadCut> cuts;
  const auto cut_at = [&](const RoadPoint& point) {
    cuts.push_back({point.segment, point.share, graph.nodes});
    return graph.nodes++;
  };
  const auto go_off_road = [&](uint32_t from, const RoadPoint& to) {
    graph.links.push_back(LinkOver(from, cut_at(to), to.gap, {kOffRoadSpeed}));
  };

  RoadIndex index(&map, &networks);
  std::map<Spot, uint32_t> node_at;
  std::vector<uint32_t> distinct;
  for (uint32_t place = 0; place < places.size(); ++place) {
    const RoadPoint nearest = index.Nearest(places[place]);
    const auto [entry, fresh] = node_at.emplace(places[place], graph.nodes);
    if (fresh) {
      distinct.push_back(place);
      go_off_road(graph.nodes++, nearest);
    }
    joined.nodes.push_back(entry->second);
    joined.gaps.push_back(nearest.gap);
    joined.on_island.push_back(nearest.network > 0);
  }
  for (const auto& [shore, across] : std::move(index).Crossings())
    go_off_road(cut_at(shore), across);
  LinkStretches(map, networks, std::move(cuts), graph);
  joined.road_links = graph.links.size();
  LinkRemotePlaces(places, distinct, joined);
  return joined;
}

}  // namespace caravan
