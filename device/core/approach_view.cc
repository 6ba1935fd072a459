#include "device/core/approach_view.h"

#include "engine/journal/routes/plan_roads.h"
#include "engine/sampling/places.h"

namespace caravan {
namespace {

constexpr double kNextToKm = 10;
constexpr double kNextToHours = 0.5;

// A plane's units are not known, so nothing on one is said to be near.
bool IsNextTo(const TeamPlan& plan, PsuIndex from, PsuIndex to) {
  if (plan.plan->coordinates() != v1::COORDINATES_DEGREES) return false;
  const auto spot = [&](PsuIndex at) {
    return SpotAt(plan.legs[at.leg].x(at.psu), plan.legs[at.leg].y(at.psu), true);
  };
  return GroundDistance(spot(from), spot(to), true) <= kNextToKm &&
         HoursOf(TripBetween(plan, from, to).value_or(0)) <= kNextToHours;
}

}  // namespace

Approach ViewApproach(const Route& route, const Stop& stop) {
  Approach view;
  const TeamPlan& plan = route.plan();
  const PsuIndex here = {stop.leg, stop.psu};
  if (!route.visits().empty()) {
    const PsuIndex last = {route.visits().back().stop.leg, route.visits().back().stop.psu};
    if (const std::optional<Trip> trip = TripBetween(plan, last, here)) {
      view.road = RoadTrip{KilometresOf(*trip), TenthsOf(*trip) / 600.0,
                           IsDetached(plan, last) || IsDetached(plan, here)};
    }
  }
  if (const std::optional<size_t> hot = route.BroughtInBy(stop)) {
    const TeamLeg& leg = plan.legs[stop.leg];
    view.hot_source = HotSource{std::string(leg.id(*hot)), std::string(leg.name(*hot)),
                                IsNextTo(plan, {stop.leg, *hot}, here)};
  }
  return view;
}

}  // namespace caravan
