// A drawn sample's stops, put in order and shared among the teams.
#pragma once

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/sampling/places.h"

namespace caravan {

class RoadTimes;

// Where some spots lie on a road map. Without `times`, routes go by straight lines.
struct OnRoads {
  const RoadTimes* times = nullptr;
  std::span<const uint32_t> nodes = {};  // One for each spot.
};

struct Drive {
  double km = 0;
  double hours = 0;

  Drive& operator+=(const Drive& more) {
    km += more.km;
    hours += more.hours;
    return *this;
  }
};

struct TeamRoutes {
  std::vector<std::vector<uint32_t>> stops;  // For each team, as places in `spots`.
  double distance = 0;                       // From each team's first stop to its last, summed.
  double given_distance = 0;                 // The same in the order of `spots`. Never less.
  Drive drive = {};                          // The same as `distance`, by road.
};

// One route is cut into pieces of even workload. With `shortest`, each is then shortened again.
absl::StatusOr<TeamRoutes> RouteTeams(std::span<const Spot> spots, uint32_t teams, bool shortest,
                                      bool degrees);

// The same by driving time, and never slower than `straight`, which RouteTeams() gave. The
// straight-line distances stay those of `straight`.
TeamRoutes RouteTeamsByRoad(std::span<const Spot> spots, const OnRoads& roads, TeamRoutes straight,
                            bool quickest);

// A team that has stops already.
struct BusyTeam {
  Spot last = {};     // Where its route ends so far.
  uint32_t open = 0;  // The stops that it has yet to visit.
  uint32_t node = 0;  // That of `last`, on a road map.
};

// Shares further stops so that the teams' open ones come out as even as they can. Each team gets
// the piece of one short route that lies towards its own end, and starts at that piece's nearer
// end. A team may get none. `given_distance` is left 0.
TeamRoutes RouteFurtherStops(std::span<const Spot> spots, std::span<const BusyTeam> teams,
                             bool degrees, const OnRoads& roads = {});

}  // namespace caravan
