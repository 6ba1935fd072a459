// The driving and the days of field work that a plan with a road map implies.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/support/json_fields.h"

namespace caravan {

constexpr double kDrivingHoursPerDay = 8;

// The stops that the driving is between.
enum class DrivingCovers { kStops, kExpectedStops, kInitialSample, kFirstWave };
inline constexpr std::array<const char*, 4> kDrivingCoversNames = {"stops", "expected_stops",
                                                                   "initial_sample", "first_wave"};

struct TeamFieldWork {
  std::string team;
  double visits = 0, driving_km = 0, driving_hours = 0, days = 0;
  CARAVAN_JSON_FIELDS(TeamFieldWork, team, visits, driving_km, driving_hours, days)
};

// Under PoSA and CPoSA: through every PSU, selected or not.
struct WholeRouteHours {
  double hours = 0, straight_hours = 0;
  CARAVAN_JSON_FIELDS(WholeRouteHours, hours, straight_hours)
};

struct FieldWorkSummary {
  double days = 0;  // Of the team that takes longest.
  double days_per_psu = 0;
  double visits = 0, driving_km = 0, driving_hours = 0;  // Of all the teams.
  Word<kDrivingCoversNames> covers;
  // On the route that straight lines would give. Absent where teams keep the file's order.
  Omittable<double> straight_hours, saved_hours;
  Omittable<WholeRouteHours> whole_route;
  std::vector<TeamFieldWork> teams;
  CARAVAN_JSON_FIELDS(FieldWorkSummary, days, days_per_psu, visits, driving_km, driving_hours,
                      covers, straight_hours, saved_hours, whole_route, teams)
};

// Requires plan.has_roads(). `visits` is the number to expect, where it is not the plan's size.
FieldWorkSummary SummariseFieldWork(const v1::Plan& plan, std::optional<double> visits = {});

}  // namespace caravan
