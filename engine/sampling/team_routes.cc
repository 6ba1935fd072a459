#include "engine/sampling/team_routes.h"

#include <numeric>

#include "engine/sampling/legs.h"
#include "engine/sampling/shortest_route.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

std::vector<uint32_t> Shortened(std::span<const Spot> spots, const std::vector<uint32_t>& stops) {
  std::vector<Spot> own(stops.size());
  for (size_t i = 0; i < own.size(); ++i) own[i] = spots[stops[i]];
  std::vector<uint32_t> path = ShortestRoute(own);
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

}  // namespace caravan
