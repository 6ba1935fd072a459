#include "server/designs/clusters/cluster_roads.h"

#include <algorithm>

#include "engine/roads/quickest_route.h"
#include "server/planning/kept_roads.h"

namespace caravan {
namespace {

constexpr ptrdiff_t kNearestUnitsTimed = 50;

// Each team goes on to its nearest initial unit, as its tablet proposes.
std::vector<Drive> DrivesNearestFirst(const Frame& frame, const PlanOptions& options,
                                      const std::vector<LegDraft>& legs, bool by_road) {
  std::vector<std::vector<size_t>> teams(options.teams);
  for (const LegDraft& leg : legs) {
    for (const uint32_t unit : leg.leg.initial_sample()) teams[leg.team].push_back(leg.rows[unit]);
  }
  const PlacedRoads& roads = options.roads->rows;
  std::vector<Drive> drives;
  for (const std::vector<size_t>& rows : teams) {
    std::vector<std::pair<Spot, uint32_t>> stops;
    stops.reserve(rows.size());
    for (const size_t row : rows) stops.emplace_back(SpotOfRow(frame, row), roads.nodes[row]);
    Drive& drive = drives.emplace_back();
    for (auto here = stops.begin(); here + 1 < stops.end(); ++here) {
      Trip least = kNoTrip;
      const auto end = here + 1 + std::min(kNearestUnitsTimed, stops.end() - here - 1);
      std::nth_element(here + 1, end - 1, stops.end(), [&](const auto& a, const auto& b) {
        return SquaredDistance(here->first, a.first) < SquaredDistance(here->first, b.first);
      });
      for (auto other = here + 1; other != end; ++other) {
        const bool nearer = least == kNoTrip || SquaredDistance(here->first, other->first) <
                                                    SquaredDistance(here->first, here[1].first);
        if (!by_road && !nearer) continue;
        const Trip trip =
            roads.times->Between(here->second, other->second, by_road ? least : kNoTrip);
        if (by_road && trip >= least) continue;
        least = trip;
        std::iter_swap(here + 1, other);
      }
      drive += DriveOf(least);
    }
  }
  return drives;
}

// The row that is nearest to the domain's middle.
size_t CentralRow(const Frame& frame, const LegDraft& domain) {
  Spot middle = {};
  for (const size_t row : domain.rows) {
    const Spot spot = SpotOfRow(frame, row);
    for (size_t axis = 0; axis < 3; ++axis)
      middle[axis] += spot[axis] / static_cast<double>(domain.rows.size());
  }
  return *std::min_element(domain.rows.begin(), domain.rows.end(), [&](size_t a, size_t b) {
    return SquaredDistance(SpotOfRow(frame, a), middle) <
           SquaredDistance(SpotOfRow(frame, b), middle);
  });
}

// A quick route through the domains is cut where the workloads come out most even.
void ShareDomainsByRoad(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  std::vector<size_t> rows;
  std::vector<Spot> spots;
  for (const LegDraft& domain : draft.legs)
    spots.push_back(SpotOfRow(frame, rows.emplace_back(CentralRow(frame, domain))));
  size_t domains_left = rows.size();
  double work_left = draft.plan.size();  // With that of the team whose turn it is.
  double work = 0;
  uint32_t team = 0;
  for (const uint32_t index : QuickestRoute(spots, options.roads->rows.Of(rows).on_roads())) {
    LegDraft& domain = draft.legs[index];
    const uint32_t teams_left = options.teams - team;
    if (work > 0 && teams_left > 1 &&
        (domains_left < teams_left || work + domain.size / 2.0 > work_left / teams_left)) {
      ++team;
      work_left -= std::exchange(work, 0);
    }
    domain.team = team;
    work += domain.size;
    --domains_left;
  }
}

}  // namespace

void PutDomainsOnRoads(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  Drive straight;
  for (const Drive& drive : DrivesNearestFirst(frame, options, draft.legs, false))
    straight += drive;
  draft.plan.mutable_roads()->set_straight_hours(straight.hours);
  if (options.route == "shortest") ShareDomainsByRoad(frame, options, draft);
  for (const Drive& drive : DrivesNearestFirst(frame, options, draft.legs, true))
    AddTeamDrive(drive, draft.plan);
  PutLegsOnRoads(options.roads->rows, draft.legs);
  KeepRoads(options.roads->rows, draft);
}

}  // namespace caravan
