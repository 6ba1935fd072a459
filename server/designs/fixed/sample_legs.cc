#include "server/designs/fixed/sample_legs.h"

#include <algorithm>

#include "engine/sampling/kd_tree.h"
#include "engine/sampling/team_routes.h"
#include "engine/support/status.h"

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

}  // namespace

absl::Status DraftSampleLegs(const Frame& frame, std::vector<DrawnStop> stops,
                             std::span<const double> probabilities, uint32_t teams,
                             PlanDraft& draft) {
  const FrameOrder& order = draft.order;
  const bool shortest = draft.plan.has_route();
  const std::vector<Spot> unit_spots = shortest ? order.Spots(frame) : std::vector<Spot>();
  std::vector<Spot> spots(stops.size());
  for (size_t i = 0; shortest && i < stops.size(); ++i) {
    const auto& part = stops[i].part;
    spots[i] = part ? SpotAt(part->at[0], part->at[1], frame.degrees()) : unit_spots[stops[i].unit];
  }
  ASSIGN_OR_RETURN(const TeamRoutes routes, RouteTeams(spots, teams, shortest, frame.degrees()));
  if (shortest) {
    draft.plan.mutable_route()->set_given(routes.given_distance);
    draft.plan.mutable_route()->set_shortest(routes.distance);
  }

  const std::vector<std::vector<uint32_t>> followers = Followers(stops, order, spots, unit_spots);
  for (uint32_t team = 0; team < teams; ++team) {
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
        leg.rows.push_back(order.rows[unit]);
        leg.probabilities.push_back(probabilities[unit]);
      }
      stop.drawn.set_order(rank++);
      *leg.leg.add_drawn() = stop.drawn;
      ++leg.size;
    }
  }
  return absl::OkStatus();
}

}  // namespace caravan
