// A path through a set of places that takes little driving.
#pragma once

#include <span>
#include <vector>

#include "engine/roads/road_times.h"
#include "engine/sampling/places.h"
#include "engine/sampling/team_routes.h"

namespace caravan {

inline Drive DriveOf(Trip trip) { return {KilometresOf(trip), HoursOf(trip)}; }

// From each of `stops`, which are places in `roads.nodes`, to the next.
Drive DriveThrough(const OnRoads& roads, std::span<const uint32_t> stops);

// As ShortestRoute(), by driving time. It starts from that route, and is never slower.
std::vector<uint32_t> QuickestRoute(std::span<const Spot> spots, const OnRoads& roads);

// Reverses `stops` if that is quicker for a team that comes from the node `start`; or from nowhere,
// if it is 0.
void TurnQuickerWay(const OnRoads& roads, uint32_t start, std::vector<uint32_t>& stops);

}  // namespace caravan
