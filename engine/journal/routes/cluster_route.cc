#include "engine/journal/routes/cluster_route.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/routes/plan_roads.h"
#include "engine/sampling/places.h"

namespace caravan {
namespace {

// Of the units that are nearest in a straight line, so many are put in order of driving time.
constexpr size_t kRankedByRoad = 50;

PsuIndex NearestPsu(const TeamPlan& plan, const Spot& spot) {
  PsuIndex nearest;
  double least = INFINITY;
  for (size_t leg = 0; leg < plan.legs.size(); ++leg) {
    const TeamLeg& own = plan.legs[leg];
    for (size_t psu = 0; psu < own.size(); ++psu) {
      const double gap = SquaredDistance(spot, SpotAt(own.x(psu), own.y(psu), true));
      if (gap < least) std::tie(least, nearest) = std::pair(gap, PsuIndex{leg, psu});
    }
  }
  return nearest;
}

void RankByRoad(const TeamPlan& plan, PsuIndex from, std::vector<Stop>& stops) {
  const HierarchyView roads = RoadsOf(*plan.plan);
  const std::vector<Hub> outward = HubsOf(roads, RoadNodeOf(plan, from), kOutward);
  std::multimap<Trip, Stop> ranked;
  for (size_t i = 0; i < std::min(stops.size(), kRankedByRoad); ++i) {
    const uint32_t node = RoadNodeOf(plan, {stops[i].leg, stops[i].psu});
    ranked.emplace(TripThrough(outward, HubsOf(roads, node, kInward)), stops[i]);
  }
  auto place = stops.begin();
  for (const auto& entry : ranked) *place++ = entry.second;
}

}  // namespace

ClusterRoute::ClusterRoute(const TeamPlan* plan, const std::vector<std::string>& confirmed)
    : Route(plan),
      confirmed_(confirmed.begin(), confirmed.end()),
      reports_(plan->legs.size()),
      outside_(plan->legs.size()) {
  for (const TeamLeg& leg : plan->legs) {
    const v1::LegSummary& summary = plan->plan->legs(static_cast<int>(leg.index));
    expansions_.emplace_back(
        leg.size(), SpanOf(leg.psus.initial_sample()),
        Neighbourhood{SpanOf(leg.psus.neighbour_ends()), SpanOf(leg.psus.neighbours())},
        summary.has_max_added() ? std::optional(summary.max_added()) : std::nullopt);
  }
}

size_t ClusterRoute::open_count() const {
  size_t count = 0;
  for (const ClusterExpansion& expansion : expansions_) count += expansion.open_count();
  return count;
}

Stop ClusterRoute::StopAt(size_t leg, uint32_t unit) const {
  if (expansions_[leg].AddedBy(unit)) return {leg, unit, {1, Reason::kNeighbour}};
  return {leg, unit, {plan().legs[leg].initial()[unit], Reason::kInitial}};
}

std::optional<Stop> ClusterRoute::OpenStop(absl::string_view psu) const {
  const std::optional<PsuIndex> at = plan().Locate(psu);
  if (!at || !expansions_[at->leg].IsOpen(static_cast<uint32_t>(at->psu))) return std::nullopt;
  return StopAt(at->leg, static_cast<uint32_t>(at->psu));
}

bool ClusterRoute::MayBecomeStop(PsuIndex psu) const {
  return expansions_[psu.leg].open_count() > 0;
}

std::vector<Stop> ClusterRoute::ListOpen(size_t count, std::optional<Point> from) const {
  const v1::Coordinates coordinates = plan().plan->coordinates();
  const auto place = [&](size_t leg, size_t unit) {
    return Point{plan().legs[leg].x(unit), plan().legs[leg].y(unit)};
  };
  const bool located = from.has_value();
  if (coordinates == v1::COORDINATES_NONE) {
    from.reset();
  } else if (!from && !visits().empty()) {
    from = place(visits().back().stop.leg, visits().back().stop.psu);
  }
  const auto spot = [&](Point at) {
    return SpotAt(at.x, at.y, coordinates == v1::COORDINATES_DEGREES);
  };
  const Spot origin = spot(from.value_or(Point()));
  std::vector<std::tuple<double, size_t, uint32_t>> open;
  for (size_t leg = 0; leg < expansions_.size(); ++leg) {
    for (uint32_t unit = 0; unit < plan().legs[leg].size(); ++unit) {
      if (!expansions_[leg].IsOpen(unit)) continue;
      open.emplace_back(from ? SquaredDistance(origin, spot(place(leg, unit))) : 0, leg, unit);
    }
  }
  const bool by_road = from && plan().plan->has_roads();
  const size_t wanted = by_road ? std::max(count, kRankedByRoad) : count;
  const auto end = open.begin() + static_cast<std::ptrdiff_t>(std::min(wanted, open.size()));
  std::partial_sort(open.begin(), end, open.end());
  std::vector<Stop> stops;
  for (auto entry = open.begin(); entry != end; ++entry)
    stops.push_back(StopAt(std::get<1>(*entry), std::get<2>(*entry)));
  if (by_road) {
    RankByRoad(plan(),
               located ? NearestPsu(plan(), origin)
                       : PsuIndex{visits().back().stop.leg, visits().back().stop.psu},
               stops);
    stops.resize(std::min(count, stops.size()));
  }
  return stops;
}

std::optional<Stop> ClusterRoute::current() const {
  return done() ? std::nullopt : std::optional(ToVisit(1).front());
}

bool ClusterRoute::InDomain(size_t leg, absl::string_view id) const {
  const std::optional<PsuIndex> at = plan().Locate(id);
  return at && at->leg == leg;
}

void ClusterRoute::Report(const Stop& stop,
                          const google::protobuf::RepeatedPtrField<std::string>& contacts) {
  const auto unit = static_cast<uint32_t>(stop.psu);
  for (const std::string& id : contacts) {
    if (!InDomain(stop.leg, id)) {
      outside_[stop.leg].insert(id);
      continue;
    }
    const auto other = static_cast<uint32_t>(plan().Locate(id)->psu);
    const bool fresh = other != unit && reports_[stop.leg].emplace(unit, other).second;
    if (fresh && !reports_[stop.leg].contains({other, unit}))
      expansions_[stop.leg].Link(unit, other);
  }
}

void ClusterRoute::MakeHotLate(Visit& visit) {
  if (visit.hot || !plan().plan->clusters().people()) return;
  visit.hot = visit.late = true;
  expansions_[visit.stop.leg].MakeHot(static_cast<uint32_t>(visit.stop.psu));
}

void ClusterRoute::Advance(const v1::Decision& decision) {
  Visit& visit = VisitAt(visits().size() - 1);
  expansions_[visit.stop.leg].Visit(static_cast<uint32_t>(visit.stop.psu), visit.hot);
  Report(visit.stop, decision.close().contacts());
  // Taken as early as can be, so that every visit made because of it replays.
  if (confirmed_.contains(decision.psu())) MakeHotLate(visit);
}

void ClusterRoute::Reopen(const v1::Correction& correction) {
  const std::optional<size_t> index = FindVisit(correction.psu());
  if (!index || !CheckCorrection(correction, *plan().plan).ok()) return;
  Report(visits()[*index].stop, correction.contacts());
  if (correction.counts().positive() > 0) MakeHotLate(VisitAt(*index));
}

void ClusterRoute::ForEachDraw(absl::FunctionRef<void(const Draw&)> visit) const {
  for (size_t leg = 0; leg < expansions_.size(); ++leg) {
    const TeamLeg& units = plan().legs[leg];
    for (uint32_t unit = 0; unit < units.size(); ++unit) {
      if (expansions_[leg].IsVisited(unit)) {
        visit({StopAt(leg, unit), FindVisit(units.id(unit))});
      } else if (expansions_[leg].open_count() == 0) {
        visit({{leg, unit, {units.initial()[unit], Reason::kInitial}}, std::nullopt});
      }
    }
  }
}

std::pair<size_t, size_t> ClusterRoute::CountHotLinks() const {
  size_t reports = 0;
  size_t one_way = 0;
  for (size_t leg = 0; leg < expansions_.size(); ++leg) {
    for (const auto& report : reports_[leg]) {
      if (!expansions_[leg].IsHot(report.first) || !expansions_[leg].IsHot(report.second)) continue;
      ++reports;
      one_way += reports_[leg].contains({report.second, report.first}) ? 0 : 1;
    }
  }
  return {(reports + one_way) / 2, one_way};
}

}  // namespace caravan
