#include "server/monitor/daily_progress.h"

#include <algorithm>
#include <map>

#include "absl/time/civil_time.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

constexpr int64_t kMsInDay = 86'400'000;
constexpr int64_t kMostScheduledDays = 3'660;

using WorkByDay = std::map<absl::CivilDay, DayOfWork>;

absl::CivilDay DayOfMoment(int64_t unix_ms, int64_t utc_offset_minutes) {
  return absl::CivilDay(absl::CivilSecond(1970, 1, 1) + (unix_ms / 1000 + 60 * utc_offset_minutes));
}

// A record that is dated long before its tablet joined has a wrong clock, and counts for that day.
absl::CivilDay DayOfEvent(const v1::Event& event, const Member* writer) {
  const bool early = writer != nullptr && event.unix_ms() < writer->enrolled_ms - kMsInDay;
  return DayOfMoment(early ? writer->enrolled_ms : event.unix_ms(), event.utc_offset_minutes());
}

absl::StatusOr<WorkByDay> ReadWorkOfTeam(const TeamState& team) {
  const Membership& membership = team.journal->membership();
  WorkByDay days;
  for (size_t i = 0; i < team.results.stops.size(); ++i) {
    const StopResult& stop = team.results.stops[i];
    DayOfWork& day =
        days[DayOfEvent(stop.decision.event, membership.Find(stop.decision.id.writer()))];
    const bool added = team.journal->route().visits()[i].stop.chance.reason == Reason::kNeighbour;
    ++(added ? day.added : day.stops);
    if (stop.counts() != nullptr) day.examined += stop.counts()->examined();
  }
  v1::Event event;
  for (const Member& member : membership.members) {
    for (const Run& run : member.path) {
      RETURN_IF_ERROR(team.journal->store().ForEach(
          run, EventStore::Which::kAll, [&](const StoredEvent& stored) {
            if (stored.Parse(event) && event.has_person() && event.person().supersedes().empty())
              ++days[DayOfEvent(event, &member)].listed;
            return absl::OkStatus();
          }));
    }
  }
  return days;
}

std::optional<std::pair<absl::CivilDay, absl::CivilDay>> DaysOfSchedule(
    const FieldSchedule& schedule) {
  absl::CivilDay first;
  absl::CivilDay last;
  // A day that its month lacks would be read as one of the next month.
  const auto read = [](const std::string& text, absl::CivilDay& day) {
    return absl::ParseCivilTime(text, &day) && absl::FormatCivilTime(day) == text;
  };
  if (!read(schedule.first_day, first) || !read(schedule.last_day, last) || first.year() < 2000 ||
      last < first || last - first > kMostScheduledDays)
    return std::nullopt;
  return std::pair(first, last);
}

// Nothing for a team that has work left and no pace yet.
std::optional<int64_t> DaysLeftOfTeam(const TeamState& team, const WorkByDay& days,
                                      int64_t days_so_far) {
  int64_t size = 0;
  int64_t ended = 0;
  for (const TeamLeg& leg : team.journal->plan().legs) size += leg.rule.size;
  for (const auto& entry : days) ended += static_cast<int64_t>(entry.second.stops);
  if (ended >= size || team.journal->route().done()) return 0;
  if (ended == 0) return std::nullopt;
  return ((size - ended) * days_so_far + ended - 1) / ended;
}

}  // namespace

absl::Status SetSchedule(Survey& survey, absl::string_view actor, const FieldSchedule& schedule) {
  if (!(schedule.first_day.empty() && schedule.last_day.empty()) && !DaysOfSchedule(schedule))
    return MakeError(messages::kBadSchedule);
  const std::string text = JsonText(ToJson(schedule));
  return survey.database().Write([&]() -> absl::Status {
    RETURN_IF_ERROR(PutSetting(survey.database(), "schedule", text));
    return survey.Audit(actor, "schedule", text);
  });
}

absl::StatusOr<DailyProgress> ProgressByDay(Survey& survey, const std::vector<TeamState>& teams) {
  const Moment now = survey.environment().Now();
  const absl::CivilDay today = DayOfMoment(now.unix_ms, now.utc_offset_minutes);
  DailyProgress progress;
  progress.today = absl::FormatCivilTime(today);

  ASSIGN_OR_RETURN(const auto stored, GetSetting(survey.database(), "schedule"));
  const Json kept = Json::parse(stored.value_or("{}"), nullptr, false);
  absl::CivilDay start = today;
  if (kept.is_object()) {
    const FieldSchedule schedule = {kept.value("first_day", ""), kept.value("last_day", "")};
    if (const auto days = DaysOfSchedule(schedule)) {
      progress.schedule = schedule;
      progress.share_due = std::clamp(static_cast<double>(today - days->first) /
                                          static_cast<double>(days->second - days->first + 1),
                                      0.0, 1.0);
      start = std::min(start, days->first);
    }
  }

  WorkByDay all;
  // Later waves are not shared among the teams yet.
  std::optional<int64_t> days_left =
      survey.plan().has_waves() ? std::nullopt : std::optional<int64_t>(0);
  for (const TeamState& team : teams) {
    ASSIGN_OR_RETURN(const auto days, team.folded().derived->Find("days", "")->Get([&] {
      return ReadWorkOfTeam(team);
    }));
    for (const auto& [day, work] : *days) {
      DayOfWork& sum = all[day > today + 1 ? today : day];  // A time zone may be a day ahead.
      sum.stops += work.stops;
      sum.added += work.added;
      sum.examined += work.examined;
      sum.listed += work.listed;
    }
    const absl::CivilDay first = days->empty() ? start : std::min(start, days->begin()->first);
    const std::optional<int64_t> left = DaysLeftOfTeam(team, *days, today - first + 1);
    days_left = days_left && left ? std::max(days_left, left) : std::nullopt;
  }
  if (days_left > 0) progress.forecast_day = absl::FormatCivilTime(today + *days_left);
  for (auto& [day, work] : all) {
    work.day = absl::FormatCivilTime(day);
    progress.days.push_back(work);
  }
  return progress;
}

}  // namespace caravan
