#include "engine/roads/road_times.h"

#include <memory>

namespace caravan {

RoadTimes::~RoadTimes() {
  for (const KnownHubs& known : hubs_) {
    for (const auto& hubs : known) delete hubs.load();
  }
}

const std::vector<Hub>& RoadTimes::Hubs(uint32_t node, ArcDirection direction, size_t range) const {
  auto& slot = hubs_[node][2 * range + direction - 1];
  const std::vector<Hub>* known = slot.load();
  if (known != nullptr) return *known;
  auto found = std::make_unique<std::vector<Hub>>(HubsOf(roads(), node, direction, kRanges[range]));
  return slot.compare_exchange_strong(known, found.get()) ? *found.release() : *known;
}

Trip RoadTimes::Between(uint32_t from, uint32_t to, Trip limit) const {
  for (size_t range = 0;; ++range) {
    const Trip trip = TripThrough(Hubs(from, kOutward, range), Hubs(to, kInward, range));
    if (std::min(trip, limit) <= kRanges[range]) return trip <= limit ? trip : kNoTrip;
  }
}

}  // namespace caravan
