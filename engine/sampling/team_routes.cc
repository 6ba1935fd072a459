#include "engine/sampling/team_routes.h"

#include <algorithm>
#include <numeric>

#include "engine/roads/quickest_route.h"
#include "engine/sampling/legs.h"
#include "engine/sampling/shortest_route.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

std::vector<uint32_t> BestRoute(std::span<const Spot> spots, const OnRoads& roads) {
  return roads.times == nullptr ? ShortestRoute(spots) : QuickestRoute(spots, roads);
}

std::vector<uint32_t> Shortened(std::span<const Spot> spots, const std::vector<uint32_t>& stops,
                                const OnRoads& roads = {}) {
  std::vector<Spot> own(stops.size());
  std::vector<uint32_t> nodes(roads.times == nullptr ? 0 : stops.size());
  for (size_t i = 0; i < own.size(); ++i) own[i] = spots[stops[i]];
  for (size_t i = 0; i < nodes.size(); ++i) nodes[i] = roads.nodes[stops[i]];
  std::vector<uint32_t> path = BestRoute(own, {roads.times, nodes});
  for (uint32_t& stop : path) stop = stops[stop];
  return path;
}

}  // namespace

absl::StatusOr<TeamRoutes> RouteTeams(std::span<const Spot> spots, uint32_t teams, bool shortest,
                                      bool degrees) {
  ASSIGN_OR_RETURN(const std::vector<uint32_t> workloads,
                   Workloads(static_cast<uint32_t>(spots.size()), teams));
  const auto cut = [&](const std::vector<uint32_t>& order, bool shorten) {
    TeamRoutes routes;
    auto from = order.begin();
    for (const uint32_t workload : workloads) {
      std::vector<uint32_t>& piece = routes.stops.emplace_back(from, from + workload);
      if (shorten) piece = Shortened(spots, piece);
      routes.distance += PathLength(spots, piece, degrees);
      from += workload;
    }
    return routes;
  };
  std::vector<uint32_t> order(spots.size());
  std::iota(order.begin(), order.end(), 0);
  TeamRoutes best = cut(order, false);
  const double given = best.distance;
  if (shortest) {
    TeamRoutes other = cut(ShortestRoute(spots), teams > 1);
    if (other.distance < given) best = std::move(other);
  }
  best.given_distance = given;
  return best;
}

TeamRoutes RouteTeamsByRoad(std::span<const Spot> spots, const OnRoads& roads, TeamRoutes straight,
                            bool quickest) {
  TeamRoutes best = std::move(straight);
  for (const std::vector<uint32_t>& piece : best.stops) best.drive += DriveThrough(roads, piece);
  if (!quickest) return best;
  // A piece gives way only to a quicker order of its own stops.
  const auto offer = [&](std::vector<std::vector<uint32_t>> pieces) {
    Drive drive;
    for (std::vector<uint32_t>& piece : pieces) {
      if (pieces.size() > 1) {
        std::vector<uint32_t> again = Shortened(spots, piece, roads);
        if (DriveThrough(roads, again).hours < DriveThrough(roads, piece).hours) piece = again;
      }
      drive += DriveThrough(roads, piece);
    }
    if (drive.hours < best.drive.hours) std::tie(best.stops, best.drive) = std::pair(pieces, drive);
  };
  offer(best.stops);
  const std::vector<uint32_t> route = QuickestRoute(spots, roads);
  std::vector<std::vector<uint32_t>> pieces = best.stops;
  auto from = route.begin();
  for (std::vector<uint32_t>& piece : pieces) {
    std::copy_n(from, piece.size(), piece.begin());
    from += std::ssize(piece);
  }
  offer(std::move(pieces));
  return best;
}

TeamRoutes RouteFurtherStops(std::span<const Spot> spots, std::span<const BusyTeam> teams,
                             bool degrees, const OnRoads& roads) {
  std::vector<uint32_t> loads;
  for (const BusyTeam& team : teams) loads.push_back(team.open);
  for (size_t stop = 0; stop < spots.size(); ++stop)
    ++*std::min_element(loads.begin(), loads.end());

  const std::vector<uint32_t> route = BestRoute(spots, roads);
  const auto drive_to = [&](size_t team, uint32_t stop) {
    return DriveOf(roads.times->Between(teams[team].node, roads.nodes[stop]));
  };
  const auto gap = [&](size_t team, uint32_t stop) {
    return roads.times == nullptr ? SquaredDistance(teams[team].last, spots[stop])
                                  : drive_to(team, stop).hours;
  };
  // Teams take their turns in the order in which the route passes them.
  std::vector<std::pair<ptrdiff_t, size_t>> turns;
  for (size_t team = 0; team < teams.size(); ++team) {
    const auto nearest = std::min_element(route.begin(), route.end(), [&](uint32_t a, uint32_t b) {
      return gap(team, a) < gap(team, b);
    });
    turns.emplace_back(nearest - route.begin(), team);
  }
  std::sort(turns.begin(), turns.end());

  TeamRoutes routes = {std::vector<std::vector<uint32_t>>(teams.size())};
  auto from = route.begin();
  for (const auto& turn : turns) {
    const size_t team = turn.second;
    const uint32_t count = loads[team] - teams[team].open;
    if (count == 0) continue;
    std::vector<uint32_t>& piece = routes.stops[team];
    piece.assign(from, from + count);
    from += count;
    if (count < route.size()) piece = Shortened(spots, piece, roads);
    if (roads.times != nullptr) {
      TurnQuickerWay(roads, teams[team].node, piece);
      routes.drive += drive_to(team, piece.front());
      routes.drive += DriveThrough(roads, piece);
    } else if (gap(team, piece.back()) < gap(team, piece.front())) {
      std::reverse(piece.begin(), piece.end());
    }
    routes.distance += GroundDistance(teams[team].last, spots[piece.front()], degrees) +
                       PathLength(spots, piece, degrees);
  }
  return routes;
}

}  // namespace caravan
