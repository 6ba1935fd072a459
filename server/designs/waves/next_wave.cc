#include "server/designs/waves/next_wave.h"

#include <map>

#include "engine/support/status.h"
#include "server/designs/messages.h"
#include "server/designs/waves/wave_draw.h"
#include "server/field/wave_delivery.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

using UseWaves = absl::FunctionRef<absl::Status(const std::vector<TeamState>&, WaveStatus)>;

absl::Status WithWaveStatus(Survey& survey, UseWaves use) {
  return survey.ReadTeams([&](const std::vector<TeamState>& teams) {
    return survey.plan().has_waves() ? use(teams, StatusOfWaves(teams))
                                     : MakeError(messages::kNoWaves);
  });
}

absl::Status CheckWaveRequest(const WaveStatus& status, const WaveRequest& request) {
  if (!status.next) return MakeError(messages::kNoWaveLeft, {{"wave", status.drawn}});
  if (request.number && request.number != status.next)
    return MakeError(messages::kWaveAlreadyDrawn, {{"wave", *request.number}});
  if (!status.started && !request.anyway && !request.end)
    return MakeError(messages::kWaveNotStarted, {{"wave", status.drawn}});
  return absl::OkStatus();
}

void DescribeWave(const v1::Plan& plan, const v1::WaveRecord& record, DrawnWave& drawn) {
  const v1::WaveHead& head = record.head();
  drawn.wave = head.number() - (head.ends_survey() ? 1 : 0);
  drawn.last = head.ends_survey() || head.number() == PlannedWaves(plan);
  for (int team = 0; team < record.teams_size(); ++team) {
    std::map<uint32_t, absl::string_view> route;
    for (const v1::WaveLeg& leg : record.teams(team).legs()) {
      for (int i = 0; i < leg.psus().drawn_size(); ++i)
        route[leg.psus().drawn(i).order()] = TextAt(leg.psus().id(), i);
    }
    TeamStops& stops = drawn.teams.emplace_back(TeamStops{plan.teams(team), {}});
    for (const auto& [order, psu] : route) stops.psus.emplace_back(psu);
    drawn.psus += route.size();
  }
}

std::string WaveAuditText(const v1::WaveHead& head, const DrawnWave& drawn) {
  if (head.ends_survey()) return absl::StrCat("the survey ends with wave ", drawn.wave);
  return absl::StrCat("wave ", drawn.wave, " (", ShortName(head.id()), "): ", drawn.psus,
                      " PSUs, from ", drawn.before.results, " results; ",
                      drawn.before.to_visit + drawn.before.pending, " were still out");
}

}  // namespace

absl::StatusOr<WaveStatus> CheckWaves(Survey& survey) {
  WaveStatus result;
  RETURN_IF_ERROR(WithWaveStatus(survey, [&](const auto& /*teams*/, WaveStatus status) {
    result = std::move(status);
    return absl::OkStatus();
  }));
  return result;
}

// The model is fitted outside the write, so that tablets go on syncing.
absl::StatusOr<DrawnWave> DrawNextWave(Survey& survey, absl::string_view actor,
                                       const WaveRequest& request) {
  DrawnWave drawn;
  v1::WaveRecord record;
  RETURN_IF_ERROR(WithWaveStatus(
      survey, [&](const std::vector<TeamState>& teams, WaveStatus status) -> absl::Status {
        RETURN_IF_ERROR(CheckWaveRequest(status, request));
        RETURN_IF_ERROR(CheckHashes(teams));
        drawn.before = std::move(status);
        ASSIGN_OR_RETURN(record, DeriveWave(teams, survey.seed(), request.end));
        return absl::OkStatus();
      }));
  record.mutable_head()->set_drawn_ms(survey.environment().Now().unix_ms);
  DescribeWave(survey.plan(), record, drawn);
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(survey.plan().teams(0)));
    if (journal->plan().waves.last_id != record.head().previous())
      return MakeError(messages::kWaveAlreadyDrawn, {{"wave", record.head().number()}});
    RETURN_IF_ERROR(DeliverWave(survey, record));
    return survey.Audit(actor, "wave", WaveAuditText(record.head(), drawn));
  }));
  return drawn;
}

}  // namespace caravan
