// Many trips on one hierarchy.
#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "engine/roads/hierarchy.h"

namespace caravan {

// It remembers the hubs of the nodes that it is asked about. Several threads may call it at once.
class RoadTimes {
 public:
  explicit RoadTimes(Hierarchy roads) : roads_(std::move(roads)), hubs_(roads_.ends.size()) {}
  ~RoadTimes();

  HierarchyView roads() const { return ViewOf(roads_); }

  // The quickest trip, or kNoTrip if it is over `limit`. A low limit saves time.
  Trip Between(uint32_t from, uint32_t to, Trip limit = kNoTrip) const;

 private:
  // Most trips are short, so hubs are sought within 5 minutes first, then 20, then 80.
  static constexpr std::array<Trip, 4> kRanges = {MakeTrip(3'000, 0), MakeTrip(12'000, 0),
                                                  MakeTrip(48'000, 0), kNoTrip};
  using KnownHubs = std::array<std::atomic<const std::vector<Hub>*>, 2 * kRanges.size()>;

  const std::vector<Hub>& Hubs(uint32_t node, ArcDirection direction, size_t range) const;

  Hierarchy roads_;
  mutable std::vector<KnownHubs> hubs_;  // By node. It owns what they point to.
};

}  // namespace caravan
