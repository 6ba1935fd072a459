#include "engine/roads/hierarchy.h"

#include <algorithm>
#include <queue>
#include <unordered_map>

namespace caravan {

bool IsWellFormed(const HierarchyView& roads) {
  const size_t arcs = roads.heads.size();
  if (roads.ends.empty() || roads.ends.front() != 0 || roads.ends.back() != arcs ||
      roads.tenths.size() != arcs || roads.metres.size() != arcs ||
      !std::is_sorted(roads.ends.begin(), roads.ends.end()))
    return false;
  for (uint32_t node = 1; node < roads.ends.size(); ++node) {
    for (uint32_t arc = roads.ends[node - 1]; arc < roads.ends[node]; ++arc) {
      if (roads.heads[arc] / 4 >= node || roads.tenths[arc] >= TenthsOf(kNoTrip)) return false;
    }
  }
  return true;
}

std::vector<Hub> HubsOf(const HierarchyView& roads, uint32_t node, ArcDirection direction,
                        Trip limit) {
  std::vector<Hub> hubs;
  if (node == 0) return hubs;
  using Waiting = std::pair<Trip, uint32_t>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
  std::unordered_map<uint32_t, Trip> best = {{node, 0}};
  const auto known = [&best](uint32_t other) {
    const auto found = best.find(other);
    return found == best.end() ? kNoTrip : found->second;
  };
  for (queue.emplace(0, node); !queue.empty();) {
    const Waiting next = queue.top();
    queue.pop();
    const Trip trip = next.first;
    const uint32_t at = next.second;
    if (trip > known(at)) continue;
    const auto head = [&](uint32_t arc) { return at - roads.heads[arc] / 4; };
    const auto cost = [&](uint32_t arc) { return MakeTrip(roads.tenths[arc], roads.metres[arc]); };
    // A node that is reached sooner by way of a more important one lies on no quickest trip.
    bool stalled = false;
    for (uint32_t arc = roads.ends[at - 1]; arc < roads.ends[at] && !stalled; ++arc) {
      stalled = (roads.heads[arc] & (3 - direction)) != 0 && cost(arc) < trip &&
                known(head(arc)) + cost(arc) < trip;
    }
    if (stalled) continue;
    hubs.push_back({at, trip});
    for (uint32_t arc = roads.ends[at - 1]; arc < roads.ends[at]; ++arc) {
      const Trip further = trip + cost(arc);
      if ((roads.heads[arc] & direction) == 0 || further > limit) continue;
      Trip& so_far = best.try_emplace(head(arc), kNoTrip).first->second;
      if (further < so_far) queue.emplace(so_far = further, head(arc));
    }
  }
  std::sort(hubs.begin(), hubs.end(), [](const Hub& a, const Hub& b) { return a.node < b.node; });
  hubs.shrink_to_fit();
  return hubs;
}

Trip TripThrough(std::span<const Hub> outward, std::span<const Hub> inward) {
  Trip best = kNoTrip;
  for (size_t i = 0, j = 0; i < outward.size() && j < inward.size();) {
    const Hub& from = outward[i];
    const Hub& to = inward[j];
    if (from.node == to.node) best = std::min(best, from.trip + to.trip);
    i += from.node <= to.node ? 1 : 0;
    j += to.node <= from.node ? 1 : 0;
  }
  return best;
}

}  // namespace caravan
