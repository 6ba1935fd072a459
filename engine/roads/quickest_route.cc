#include "engine/roads/quickest_route.h"

#include <algorithm>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "engine/sampling/kd_tree.h"
#include "engine/sampling/route_search.h"
#include "engine/sampling/shortest_route.h"

namespace caravan {
namespace {

// A stop's neighbours by road are sought among this many that are nearest in a straight line.
constexpr size_t kRoadCandidates = 24;

// For RouteSearch, in tenths of a second. The search reverses stretches of the route, so a length
// is the mean of the trips there and back.
class RoadMetric {
 public:
  RoadMetric(const RoadTimes* times, std::vector<uint32_t> nodes, std::vector<Spot> spots)
      : times_(*times), nodes_(std::move(nodes)), spots_(std::move(spots)), tree_(spots_) {}

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }

  double Length(uint32_t a, uint32_t b, double limit) {
    if (b < a) std::swap(a, b);
    Known& known = known_[uint64_t{a} << 32 | b];
    if (known.exact) return known.length;
    if (limit <= known.length) return INFINITY;
    const Trip most =
        limit < TenthsOf(kNoTrip) ? MakeTrip(static_cast<uint32_t>(limit) + 1, 0) : kNoTrip;
    const Trip there = times_.Between(nodes_[a], nodes_[b], most);
    if (there == kNoTrip) {
      known.length = static_cast<float>(limit);
      return INFINITY;
    }
    const Trip back = times_.Between(nodes_[b], nodes_[a]);
    known = {static_cast<float>(TenthsOf(there) + TenthsOf(back)) / 2, true};
    return known.length;
  }

  void Nearest(uint32_t stop, std::span<uint32_t> nearest) {
    std::array<KdTree::Near, kRoadCandidates + 1> found = {};
    std::vector<std::pair<double, uint32_t>> best;
    for (const KdTree::Near& candidate : tree_.Nearest(spots_[stop], found)) {
      const uint32_t other = tree_[candidate.slot].unit;
      if (other == stop) continue;
      const double limit = best.size() < nearest.size() ? INFINITY : best.back().first;
      const std::pair entry(Length(stop, other, limit), other);
      best.insert(std::upper_bound(best.begin(), best.end(), entry), entry);
      if (best.size() > nearest.size()) best.pop_back();
    }
    for (size_t i = 0; i < nearest.size(); ++i) nearest[i] = best[i].second;
  }

 private:
  struct Known {
    float length = 0;  // Unless it is exact, a limit that it was found to be over.
    bool exact = false;
  };

  const RoadTimes& times_;
  std::vector<uint32_t> nodes_;
  std::vector<Spot> spots_;
  KdTree tree_;
  absl::flat_hash_map<uint64_t, Known> known_;
};

// Places on one node stay together.
std::vector<uint32_t> ImproveByRoad(std::span<const Spot> spots, const OnRoads& roads,
                                    const std::vector<uint32_t>& route) {
  absl::flat_hash_map<uint32_t, size_t> stop_of_node;
  std::vector<std::vector<uint32_t>> places;  // By stop, as are the next two.
  std::vector<uint32_t> nodes;
  std::vector<Spot> stop_spots;
  for (const uint32_t place : route) {
    const auto [entry, fresh] = stop_of_node.emplace(roads.nodes[place], places.size());
    if (fresh) {
      places.emplace_back();
      nodes.push_back(roads.nodes[place]);
      stop_spots.push_back(spots[place]);
    }
    places[entry->second].push_back(place);
  }
  if (nodes.size() < 3) return route;
  std::vector<uint32_t> improved;
  for (const uint32_t stop :
       RouteSearch(RoadMetric(roads.times, std::move(nodes), std::move(stop_spots))).Run())
    improved.insert(improved.end(), places[stop].begin(), places[stop].end());
  return improved;
}

}  // namespace

Drive DriveThrough(const OnRoads& roads, std::span<const uint32_t> stops) {
  Drive drive;
  for (size_t i = 1; i < stops.size(); ++i)
    drive += DriveOf(roads.times->Between(roads.nodes[stops[i - 1]], roads.nodes[stops[i]]));
  return drive;
}

void TurnQuickerWay(const OnRoads& roads, uint32_t start, std::vector<uint32_t>& stops) {
  if (stops.size() < 2) return;
  const auto hours = [&] {
    return DriveThrough(roads, stops).hours +
           (start == 0 ? 0 : HoursOf(roads.times->Between(start, roads.nodes[stops.front()])));
  };
  const double forward = hours();
  std::reverse(stops.begin(), stops.end());
  if (forward <= hours() + 1e-9) std::reverse(stops.begin(), stops.end());
}

std::vector<uint32_t> QuickestRoute(std::span<const Spot> spots, const OnRoads& roads) {
  std::vector<uint32_t> straight = ShortestRoute(spots);
  std::vector<uint32_t> improved = ImproveByRoad(spots, roads, straight);
  TurnQuickerWay(roads, 0, improved);
  return DriveThrough(roads, improved).hours < DriveThrough(roads, straight).hours ? improved
                                                                                   : straight;
}

}  // namespace caravan
