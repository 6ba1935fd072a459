#include "server/designs/fixed/sample_legs.h"

#include <algorithm>

#include "engine/roads/quickest_route.h"
#include "engine/sampling/kd_tree.h"
#include "engine/sampling/team_routes.h"
#include "engine/support/status.h"
#include "server/planning/kept_roads.h"

namespace caravan {
namespace {

// For each stop, the units that go with it and were not drawn.
std::vector<std::vector<uint32_t>> Followers(const std::vector<DrawnStop>& stops,
                                             const FrameOrder& order,
                                             std::span<const Spot> stop_spots,
                                             std::span<const Spot> unit_spots) {
  std::vector<std::vector<uint32_t>> followers(stops.size());
  uint32_t unit = 0;
  size_t first = 0;
  for (const uint32_t length : order.stratum_lengths) {
    const uint32_t end = unit + length;
    size_t last = first;
    while (last < stops.size() && stops[last].unit < end) ++last;
    const KdTree tree(unit_spots.empty() ? unit_spots : stop_spots.subspan(first, last - first));
    for (size_t before = first; unit < end; ++unit) {
      while (before + 1 < last && stops[before + 1].unit <= unit) ++before;
      if (stops[before].unit == unit) continue;
      std::array<KdTree::Near, 1> nearest = {};
      if (!unit_spots.empty()) tree.Nearest(unit_spots[unit], nearest);
      followers[unit_spots.empty() ? before : first + tree[nearest[0].slot].unit].push_back(unit);
    }
    first = last;
  }
  return followers;
}

absl::StatusOr<PlacedRoads> StopsOnRoads(const FrameRoads& roads, const FrameOrder& order,
                                         const std::vector<DrawnStop>& stops,
                                         std::span<const Spot> spots) {
  std::vector<size_t> rows;
  for (const DrawnStop& stop : stops) {
    if (stop.part) return PlaceOnRoads(roads, spots);
    rows.push_back(order.rows[stop.unit]);
  }
  return roads.rows.Of(rows);
}

// `routes` are those by straight lines.
void RouteByRoad(std::span<const Spot> spots, const OnRoads& roads, TeamRoutes& routes,
                 v1::Plan& plan) {
  if (plan.has_route())
    plan.mutable_roads()->set_straight_hours(
        RouteTeamsByRoad(spots, roads, routes, false).drive.hours);
  routes = RouteTeamsByRoad(spots, roads, std::move(routes), plan.has_route());
  for (const std::vector<uint32_t>& own : routes.stops)
    AddTeamDrive(DriveThrough(roads, own), plan);
}

}  // namespace

absl::Status DraftSampleLegs(const Frame& frame, std::vector<DrawnStop> stops,
                             std::span<const double> probabilities, const PlanOptions& options,
                             PlanDraft& draft) {
  const FrameOrder& order = draft.order;
  const bool shortest = draft.plan.has_route();
  const std::vector<Spot> unit_spots = shortest ? order.Spots(frame) : std::vector<Spot>();
  std::vector<Spot> spots(stops.size());
  for (size_t i = 0; (shortest || options.roads) && i < stops.size(); ++i) {
    const auto& part = stops[i].part;
    spots[i] = part ? SpotAt(part->at[0], part->at[1], frame.degrees())
                    : SpotOfRow(frame, order.rows[stops[i].unit]);
  }
  ASSIGN_OR_RETURN(TeamRoutes routes, RouteTeams(spots, options.teams, shortest, frame.degrees()));
  if (shortest) {
    draft.plan.mutable_route()->set_given(routes.given_distance);
    draft.plan.mutable_route()->set_shortest(routes.distance);
  }
  PlacedRoads roads;
  if (options.roads) {
    ASSIGN_OR_RETURN(roads, StopsOnRoads(*options.roads, order, stops, spots));
    RouteByRoad(spots, roads.on_roads(), routes, draft.plan);
  }

  const std::vector<std::vector<uint32_t>> followers = Followers(stops, order, spots, unit_spots);
  for (uint32_t team = 0; team < options.teams; ++team) {
    std::map<absl::string_view, size_t> leg_of_stratum;
    uint32_t rank = 0;
    for (const uint32_t index : routes.stops[team]) {
      DrawnStop& stop = stops[index];
      const absl::string_view stratum = frame.StratumOf(order.rows[stop.unit]);
      const auto [entry, fresh] = leg_of_stratum.emplace(stratum, draft.legs.size());
      if (fresh) draft.legs.push_back({team, 0, {}, {}});
      LegDraft& leg = draft.legs[entry->second];
      std::vector<uint32_t> units = followers[index];
      units.insert(std::lower_bound(units.begin(), units.end(), stop.unit), stop.unit);
      for (const uint32_t unit : units) {
        if (unit == stop.unit) leg.leg.add_initial_sample(static_cast<uint32_t>(leg.rows.size()));
        if (unit == stop.unit && stop.part) leg.parts[leg.rows.size()] = *stop.part;
        if (options.roads) leg.leg.add_road_node(unit == stop.unit ? roads.nodes[index] : 0);
        leg.rows.push_back(order.rows[unit]);
        leg.probabilities.push_back(probabilities[unit]);
      }
      stop.drawn.set_order(rank++);
      *leg.leg.add_drawn() = stop.drawn;
      ++leg.size;
    }
  }
  // A later wave may draw any PSU.
  if (options.roads && draft.plan.has_waves()) PutLegsOnRoads(options.roads->rows, draft.legs);
  if (options.roads) KeepRoads(roads, draft);
  return absl::OkStatus();
}

}  // namespace caravan
