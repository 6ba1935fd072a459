#include "server/monitor/progress.h"

#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/field/case_definition.h"
#include "server/field/unsettled_rows.h"

namespace caravan {
namespace {

constexpr WarningKind kClockAhead = {"clock_ahead",
                                     "the tablet's clock is {ms|duration} ahead, so its records' "
                                     "times are too; their order is not affected"};
constexpr WarningKind kClockBehind = {"clock_behind",
                                      "the tablet's clock is {ms|duration} behind, so its records' "
                                      "times are too; their order is not affected"};
constexpr WarningKind kOverBudget = {"over_budget", "the survey is over its budget"};

absl::StatusOr<DeviceStatus> StatusOfDevice(Survey& survey, const TeamJournal& journal,
                                            const Member& member) {
  DeviceStatus status;
  status.device = ShortName(member.key());
  status.team = journal.team();
  status.role = member.enrolment.role();
  status.epoch = member.enrolment.epoch();
  status.access = member.access;
  status.enrolled = UtcText(member.enrolled_ms);
  for (const auto& [id, branch] : journal.store().branches()) {
    if (branch.writer == member.key()) status.events += branch.last + 1 - branch.first;
  }
  RETURN_IF_ERROR(
      survey.database().ForEach("SELECT unix_ms, clock_skew_ms FROM contacts WHERE device = ?",
                                {Blob{member.key()}}, [&](const SqlRow& row) {
                                  status.last_sync = UtcText(row.Integer(0));
                                  status.clock_skew_ms = row.Integer(1);
                                  return absl::OkStatus();
                                }));
  return status;
}

absl::StatusOr<TeamProgress> ProgressOfTeam(Survey& survey, const TeamState& team,
                                            Warnings& warnings) {
  const TeamJournal& journal = *team.journal;
  const Route& route = journal.route();
  TeamProgress progress;
  progress.team = journal.team();
  progress.done = route.finished();
  progress.waiting = route.waiting();
  for (const TeamLeg& leg : journal.plan().legs) {
    progress.size += leg.rule.size;
    progress.psus += leg.wave == 0 ? leg.size() : 0;
  }
  route.ForEachDraw([&](const Draw&) { ++progress.decided; });
  if (const std::optional<Stop> current = route.current())
    progress.current = std::string(route.IdOf(*current));
  progress.events = CountEvents(journal.store().branches(), survey.key().public_key());
  progress.quarantined = team.results.quarantined();
  if (route.any_order()) progress.to_visit = route.open_count();
  progress.tally.Add(route, team.results);
  if (team.plan().has_households()) {
    HouseholdTally& households = progress.households.emplace();
    for (const auto& [id, psu] : team.results.people)
      households.Add(ProgressOfHouseholds(team.plan().households(), psu));
  }
  RETURN_IF_ERROR(AddJournalWarnings(team, warnings));
  const Member* lead = journal.membership().Lead();
  if (lead == nullptr) return progress;
  ASSIGN_OR_RETURN(progress.tablet, StatusOfDevice(survey, journal, *lead));
  if (const int64_t skew = progress.tablet->clock_skew_ms.value_or(0);
      std::abs(skew) > kNotableSkewMs) {
    warnings.push_back({skew > 0 ? &kClockAhead : &kClockBehind,
                        {{"team", journal.team()}, {"ms", std::abs(skew)}}});
  }
  return progress;
}

SizeKind SizeKindOf(const Route& route) {
  if (route.has_networks()) return SizeKind::kInitial;
  const std::vector<TeamLeg>& legs = route.plan().legs;
  return route.adapts() && !legs.empty() && legs[0].rule.conditional ? SizeKind::kMinimum
                                                                     : SizeKind::kPlanned;
}

}  // namespace

absl::StatusOr<SurveyProgress> StatusOfTeams(Survey& survey, const std::vector<TeamState>& teams) {
  SurveyProgress status;
  status.survey = survey.plan().name();
  status.design = DesignName(survey.plan().design());
  status.traits = TraitsOf(teams.front().journal->route());
  status.plan_hash = absl::BytesToHexString(survey.plan_hash());
  status.size = survey.plan().size();
  status.size_kind = SizeKindOf(teams.front().journal->route());
  Tally tally;
  for (const TeamState& team : teams) {
    ASSIGN_OR_RETURN(TeamProgress row, ProgressOfTeam(survey, team, status.warnings));
    RETURN_IF_ERROR(AddFieldWarnings(survey, team, status.warnings));
    tally.Add(team.journal->route(), team.results);
    status.complete &= row.done;
    status.events += row.events;
    status.quarantined += row.quarantined;
    status.teams.push_back(std::move(row));
  }
  if (survey.plan().has_waves()) {
    status.waves = StatusOfWaves(teams);
    WarnOfWavesDrawnTwice(teams, status.warnings);
  }
  for (const Warning& warning : ViewCaseDefinition(teams).warnings)
    status.warnings.push_back(warning);
  ASSIGN_OR_RETURN(status.unsettled_results, WarnOfUnsettled(survey.database(), status.warnings));
  ASSIGN_OR_RETURN(status.spend, SpendSoFar(survey, tally));
  if (const double budget = status.spend.rates.budget; budget > 0 && status.spend.spent > budget)
    status.warnings.push_back({&kOverBudget, {{"spent", status.spend.spent}, {"budget", budget}}});
  return status;
}

absl::StatusOr<SurveyProgress> SurveyStatus(Survey& survey) {
  SurveyProgress status;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    ASSIGN_OR_RETURN(status, StatusOfTeams(survey, teams));
    return absl::OkStatus();
  }));
  return status;
}

absl::StatusOr<DeviceList> ListDevices(Survey& survey) {
  DeviceList list;
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(team));
      for (const Member& member : journal->membership().members) {
        ASSIGN_OR_RETURN(list.devices.emplace_back(), StatusOfDevice(survey, *journal, member));
      }
    }
    return absl::OkStatus();
  }));
  return list;
}

absl::StatusOr<QuarantineList> ListQuarantine(Survey& survey) {
  QuarantineList list;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) {
    for (const TeamState& team : teams) {
      list.quarantined += team.results.quarantined();
      for (const Uncounted& item : team.results.uncounted) {
        QuarantinedRecord record = {team.journal->team(), {ViewUncounted(item)}, {}};
        if (const auto visit = team.journal->route().FindVisit(item.record.psu()))
          record.counted = ViewCounts(team.results.stops[*visit].counts());
        list.records.push_back(std::move(record));
      }
    }
    return absl::OkStatus();
  }));
  return list;
}

absl::StatusOr<AuditList> ListAudit(Survey& survey, const AuditPage& page) {
  AuditList list;
  RETURN_IF_ERROR(survey.database().ForEach(
      "SELECT unix_ms, actor, action, detail, id, hash FROM "
      "(SELECT * FROM audit WHERE id < ? ORDER BY id DESC LIMIT ?) ORDER BY id",
      {page.before, page.count}, [&](const SqlRow& row) {
        if (list.entries.empty() && row.Integer(4) > 1) list.earlier = row.Integer(4);
        list.entries.push_back({UtcText(row.Integer(0)), row.Text(1), row.Text(2), row.Text(3),
                                absl::BytesToHexString(row.Bytes(5))});
        return absl::OkStatus();
      }));
  return list;
}

}  // namespace caravan
