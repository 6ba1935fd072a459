#include "server/planning/field_days.h"

#include <cmath>
#include <map>

#include "engine/journal/routes/designs.h"
#include "server/designs/waves/wave_plan.h"

namespace caravan {
namespace {

DrivingCovers DrivingCoversOf(const v1::Plan& plan) {
  if (plan.has_waves()) return DrivingCovers::kFirstWave;
  if (plan.has_clusters()) return DrivingCovers::kInitialSample;
  return IsFixed(plan.design()) ? DrivingCovers::kStops : DrivingCovers::kExpectedStops;
}

// All waves' driving over the first's. A route through n scattered stops grows as √n (Beardwood,
// Halton and Hammersley 1959).
double DrivingOfAllWaves(const v1::Plan& plan) {
  const std::vector<uint32_t> sizes = WaveTotals(plan);
  double factor = 0;
  for (const uint32_t size : sizes) factor += std::sqrt(1.0 * size / sizes[0]);
  return factor;
}

}  // namespace

FieldWorkSummary SummariseFieldWork(const v1::Plan& plan, std::optional<double> visits) {
  const v1::Roads& roads = plan.roads();
  std::map<std::string, double> sizes;
  double size = 0;
  for (const v1::LegSummary& leg : plan.legs()) {
    sizes[leg.team()] += leg.size();
    size += leg.size();
  }
  FieldWorkSummary summary;
  summary.days_per_psu = roads.days_per_psu();
  summary.visits = plan.has_waves() ? plan.size() : visits.value_or(size);
  summary.covers = DrivingCoversOf(plan);
  const double waves = plan.has_waves() ? DrivingOfAllWaves(plan) : 1;
  for (int team = 0; team < std::min(plan.teams_size(), roads.teams_size()); ++team) {
    const v1::Roads::Drive& drive = roads.teams(team);
    const double own = plan.has_waves() ? summary.visits / plan.teams_size()
                                        : summary.visits * sizes[plan.teams(team)] / size;
    const double days =
        std::ceil(own * roads.days_per_psu() + waves * drive.hours() / kDrivingHoursPerDay - 1e-9);
    summary.teams.push_back({plan.teams(team), own, drive.km(), drive.hours(), days});
    summary.days = std::max(summary.days, days);
    summary.driving_km += drive.km();
    summary.driving_hours += drive.hours();
  }
  if (roads.has_straight_hours()) {
    summary.straight_hours = roads.straight_hours();
    summary.saved_hours = roads.straight_hours() - summary.driving_hours;
  }
  if (roads.whole_straight_hours() > 0)
    summary.whole_route = WholeRouteHours{roads.whole_hours(), roads.whole_straight_hours()};
  return summary;
}

}  // namespace caravan
