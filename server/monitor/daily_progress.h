// The work of each day, against the days that the coordinator has planned for it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/survey.h"

namespace caravan {

// Each date is such as "2026-01-31".
struct FieldSchedule {
  std::string first_day, last_day;
  CARAVAN_JSON_FIELDS(FieldSchedule, first_day, last_day)
};
// Two empty days remove it.
absl::Status SetSchedule(Survey& survey, absl::string_view actor, const FieldSchedule& schedule);

struct DayOfWork {
  std::string day;        // In the tablet's own time zone.
  uint64_t stops = 0;     // Those that ended, reached or not, and count towards the plan's size.
  uint64_t added = 0;     // The others, which a neighbour added.
  uint64_t examined = 0;  // In both.
  uint64_t listed = 0;    // People who were first recorded, be their PSU closed or not.
  CARAVAN_JSON_FIELDS(DayOfWork, day, stops, added, examined, listed)
};

struct DailyProgress {
  std::vector<DayOfWork> days;  // Those with any work, in order.
  std::string today;
  std::optional<FieldSchedule> schedule;
  std::optional<double> share_due;  // Of the plan's size, by today, at an even pace.
  // When the slowest team reaches its size at its pace so far. Empty while one has ended no stop.
  std::optional<std::string> forecast_day;
  CARAVAN_JSON_FIELDS(DailyProgress, days, today, schedule, share_due, forecast_day)
};
absl::StatusOr<DailyProgress> ProgressByDay(Survey& survey, const std::vector<TeamState>& teams);

}  // namespace caravan
