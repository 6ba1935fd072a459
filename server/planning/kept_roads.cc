#include "server/planning/kept_roads.h"

#include <algorithm>
#include <set>

#include "engine/roads/contraction.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

constexpr double kUsualDaysPerPsu = 7;
constexpr double kUsualDaysPerPerson = 0.1;
constexpr int kMostDaysPerPsu = 365;

constexpr WarningKind kRoadsOnlyMeasure = {
    "roads_only_measure",
    "the route keeps the file's order, and the road map only measures it; give --route shortest "
    "to go by driving time"};
constexpr WarningKind kDaysNeedRoads = {
    "days_need_roads", "the days of field work need --roads, so --days-per-psu has no effect"};

}  // namespace

absl::Status SetRoadChoices(const PlanOptions& options, PlanDraft& draft) {
  v1::Plan& plan = draft.plan;
  const double days = options.days_per_psu.value_or(plan.clusters().people() ? kUsualDaysPerPerson
                                                                             : kUsualDaysPerPsu);
  if (!(days > 0 && days <= kMostDaysPerPsu))
    return MakeError(messages::kBadDaysPerPsu, {{"most", kMostDaysPerPsu}});
  if (!options.roads) {
    if (options.days_per_psu) draft.warnings.push_back({&kDaysNeedRoads});
    return absl::OkStatus();
  }
  plan.mutable_roads()->set_days_per_psu(days);
  if (!plan.has_route() && !plan.has_clusters()) draft.warnings.push_back({&kRoadsOnlyMeasure});
  return absl::OkStatus();
}

void AddTeamDrive(const Drive& drive, v1::Plan& plan) {
  v1::Roads::Drive& team = *plan.mutable_roads()->add_teams();
  team.set_km(drive.km);
  team.set_hours(drive.hours);
}

void PutLegsOnRoads(const PlacedRoads& rows, std::vector<LegDraft>& legs) {
  for (LegDraft& leg : legs) {
    leg.leg.clear_road_node();
    for (const size_t row : leg.rows) leg.leg.add_road_node(rows.nodes[row]);
  }
}

void KeepRoads(const PlacedRoads& roads, PlanDraft& draft) {
  std::vector<uint32_t> nodes;
  for (const LegDraft& leg : draft.legs)
    nodes.insert(nodes.end(), leg.leg.road_node().begin(), leg.leg.road_node().end());
  const Hierarchy part = PartAbove(roads.times->roads(), nodes);
  std::set<uint32_t> detached;
  auto renumbered = nodes.begin();
  for (LegDraft& leg : draft.legs) {
    for (uint32_t& node : *leg.leg.mutable_road_node()) {
      if (std::binary_search(roads.detached.begin(), roads.detached.end(), node))
        detached.insert(*renumbered);
      node = *renumbered++;
    }
  }
  v1::Roads& kept = *draft.plan.mutable_roads();
  kept.mutable_arc_ends()->Assign(part.ends.begin(), part.ends.end());
  kept.mutable_arc_heads()->Assign(part.heads.begin(), part.heads.end());
  kept.mutable_arc_tenths()->Assign(part.tenths.begin(), part.tenths.end());
  kept.mutable_arc_metres()->Assign(part.metres.begin(), part.metres.end());
  kept.mutable_detached()->Assign(detached.begin(), detached.end());
}

}  // namespace caravan
