#include "engine/roads/road_index.h"

#include <algorithm>

namespace caravan {
namespace {

constexpr double kPieceKm = 0.5;
constexpr size_t kPiecesWorthCompacting = 5'000;

std::vector<KdTree::Entry> PiecesOf(const RoadMap& map, const RoadNetworks& networks) {
  std::vector<KdTree::Entry> pieces;
  pieces.reserve(map.path.size());
  for (const Stretch& stretch : networks.stretches) {
    if (!map.roads[stretch.road].rules.can_leave) continue;
    for (uint32_t segment = stretch.begin; segment < stretch.end; ++segment) {
      const int count = 1 + static_cast<int>(map.KilometresOf(segment) / kPieceKm);
      for (int piece = 0; piece < count; ++piece)
        pieces.push_back({map.Along(segment, (piece + 0.5) / count), segment});
    }
  }
  return pieces;
}

RoadPoint NearestOnSegment(const RoadMap& map, uint32_t segment, const Spot& from) {
  const Spot& a = map.points[map.path[segment]];
  const Spot& b = map.points[map.path[segment + 1]];
  double along = 0;
  for (size_t axis = 0; axis < 3; ++axis) along += (from[axis] - a[axis]) * (b[axis] - a[axis]);
  const double share = along <= 0 ? 0 : std::min(along / SquaredDistance(a, b), 1.0);
  return {segment, share, 0, std::sqrt(SquaredDistance(from, map.Along(segment, share)))};
}

}  // namespace

RoadIndex::RoadIndex(const RoadMap* map, const RoadNetworks* networks)
    : map_(*map),
      networks_(networks->count),
      network_of_(map->path.size()),
      tree_(PiecesOf(*map, *networks)) {
  for (const Stretch& stretch : networks->stretches)
    std::fill_n(network_of_.begin() + stretch.begin, stretch.end - stretch.begin, stretch.network);
}

RoadPoint RoadIndex::Nearest(const Spot& from, double limit) const {
  const auto squared_reach = [](double gap) { return (gap + kPieceKm / 2) * (gap + kPieceKm / 2); };
  RoadPoint best;
  double bound = squared_reach(limit);
  tree_.Search(from, bound, [&](uint32_t begin, uint32_t end) {
    for (uint32_t slot = begin; slot < end; ++slot) {
      if (SquaredDistance(from, tree_[slot].at) >= bound) continue;
      const RoadPoint point = NearestOnSegment(map_, tree_[slot].unit, from);
      if (point.gap >= std::min(best.gap, limit)) continue;
      best = point;
      bound = squared_reach(best.gap);
    }
  });
  best.network = network_of_[best.segment];
  return best;
}

std::vector<std::vector<uint32_t>> RoadIndex::SlotsOfIslands() const {
  std::vector<std::vector<uint32_t>> slots(networks_);
  for (uint32_t slot = 0; slot < tree_.slots(); ++slot) {
    if (const uint32_t network = network_of_[tree_[slot].unit]; network > 0)
      slots[network].push_back(slot);
  }
  return slots;
}

std::vector<std::pair<RoadPoint, RoadPoint>> RoadIndex::Crossings() && {
  std::vector<std::pair<RoadPoint, RoadPoint>> crossings;
  std::vector<std::vector<uint32_t>> slots = SlotsOfIslands();
  for (uint32_t network = networks_ - 1; network > 0; --network) {
    std::vector<KdTree::Entry> pieces;
    for (const uint32_t slot : slots[network]) {
      pieces.push_back(tree_[slot]);
      tree_.Remove(slot);
    }
    // Or every search from a large island would pass over all its empty slots.
    if (pieces.size() > kPiecesWorthCompacting) {
      tree_.Compact();
      slots = SlotsOfIslands();
    }
    RoadPoint shore;
    RoadPoint across;
    for (const KdTree::Entry& piece : pieces) {
      for (const Spot& from : {piece.at, map_.Along(piece.unit, 0), map_.Along(piece.unit, 1)}) {
        const RoadPoint other = Nearest(from, across.gap + kPieceKm / 2);
        if (other.gap == INFINITY) continue;
        const RoadPoint own =
            NearestOnSegment(map_, piece.unit, map_.Along(other.segment, other.share));
        if (own.gap >= across.gap) continue;
        shore = own;
        across = other;
        across.gap = own.gap;
      }
    }
    crossings.emplace_back(shore, across);
  }
  return crossings;
}

}  // namespace caravan
