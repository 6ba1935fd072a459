// Trips between a team's PSUs, on the roads that its plan keeps.
#pragma once

#include <optional>

#include "engine/journal/routes/team_plan.h"
#include "engine/roads/hierarchy.h"

namespace caravan {

inline std::span<const uint32_t> SpanOf(const google::protobuf::RepeatedField<uint32_t>& column) {
  return {column.data(), static_cast<size_t>(column.size())};
}

// It points into the plan.
HierarchyView RoadsOf(const v1::Plan& plan);

// 0 where the plan has no roads to that PSU.
uint32_t RoadNodeOf(const TeamPlan& plan, PsuIndex at);

// Whether it is far from any road, or on an island.
bool IsDetached(const TeamPlan& plan, PsuIndex at);

// Nothing unless the plan has roads to both.
std::optional<Trip> TripBetween(const TeamPlan& plan, PsuIndex from, PsuIndex to);

}  // namespace caravan
