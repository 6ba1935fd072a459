#include "engine/journal/routes/plan_roads.h"

#include <algorithm>

namespace caravan {

HierarchyView RoadsOf(const v1::Plan& plan) {
  const v1::Roads& roads = plan.roads();
  return {SpanOf(roads.arc_ends()), SpanOf(roads.arc_heads()), SpanOf(roads.arc_tenths()),
          SpanOf(roads.arc_metres())};
}

uint32_t RoadNodeOf(const TeamPlan& plan, PsuIndex at) {
  const std::span<const uint32_t> nodes = SpanOf(plan.legs[at.leg].psus.road_node());
  return nodes.empty() ? 0 : nodes[at.psu];
}

bool IsDetached(const TeamPlan& plan, PsuIndex at) {
  const auto& detached = plan.plan->roads().detached();
  return std::binary_search(detached.begin(), detached.end(), RoadNodeOf(plan, at));
}

std::optional<Trip> TripBetween(const TeamPlan& plan, PsuIndex from, PsuIndex to) {
  const HierarchyView roads = RoadsOf(*plan.plan);
  const Trip trip = TripThrough(HubsOf(roads, RoadNodeOf(plan, from), kOutward),
                                HubsOf(roads, RoadNodeOf(plan, to), kInward));
  return trip == kNoTrip ? std::nullopt : std::optional(trip);
}

}  // namespace caravan
