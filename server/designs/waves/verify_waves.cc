#include "server/designs/waves/verify_waves.h"

#include "engine/journal/fold/waves.h"
#include "engine/support/status.h"
#include "server/designs/waves/wave_draw.h"
#include "server/field/wave_delivery.h"

namespace caravan {
namespace {

absl::Status CopyUpTo(const v1::EventId& head, const EventStore& from, EventStore& to) {
  ASSIGN_OR_RETURN(const std::optional<Place> end, from.Find(head));
  if (!end) {
    return Damaged("it was drawn from records of ", from.identity().team,
                   " that this database lacks, as after a restore; sync that team's tablets");
  }
  Place place;
  for (const Run& run : PathTo(from.branches(), *end)) {
    RETURN_IF_ERROR(
        from.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& event) -> absl::Status {
          ASSIGN_OR_RETURN(place,
                           to.Add(event.writer, place, event.hash, event.payload, event.seal));
          return absl::OkStatus();
        }));
  }
  return to.Flush();
}

// The team as it stood when its journal ended at `heads`.
absl::StatusOr<TeamState> TeamAtHeads(const TeamJournal& now, const v1::WaveRecord::Team& then,
                                      Database& scratch) {
  auto journal = std::make_unique<TeamJournal>(&scratch, now.store().identity(), now.frozen_plan());
  RETURN_IF_ERROR(scratch.Write([&]() -> absl::Status {
    for (const v1::EventId& head : then.heads())
      RETURN_IF_ERROR(CopyUpTo(head, now.store(), journal->store()));
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(FoldedTeam folded, FoldTeam(std::move(journal)));
  return TeamState(std::make_shared<FoldedTeam>(std::move(folded)), &scratch, true);
}

absl::Status VerifyWave(Survey& survey, const std::vector<TeamState>& teams,
                        const v1::TeamWave& wave) {
  ASSIGN_OR_RETURN(const v1::WaveRecord record, UnsealWave(survey, wave));
  ASSIGN_OR_RETURN(const auto scratch, Database::Open(":memory:", "memdb"));
  RETURN_IF_ERROR(scratch->Script(kJournalSchemaV1));
  std::vector<TeamState> then;
  v1::WaveRecord walked = record;  // With the stops that the teams were really given.
  for (int team = 0; team < record.teams_size(); ++team) {
    const TeamJournal& journal = *teams[team].journal;
    ASSIGN_OR_RETURN(TeamState state, TeamAtHeads(journal, record.teams(team), *scratch));
    then.push_back(std::move(state));
    walked.mutable_teams(team)->clear_legs();
    for (const TeamLeg& leg : journal.plan().legs) {
      if (leg.wave + 1 == wave.head().number())
        *walked.mutable_teams(team)->add_legs()->mutable_psus() = leg.psus;
    }
  }
  if (then.front().journal->plan().waves.drawn + 1 == wave.head().number()) {
    ASSIGN_OR_RETURN(const v1::WaveRecord derived,
                     DeriveWave(then, survey.seed(), wave.head().ends_survey()));
    if (derived.head().id() == WaveId(walked)) return absl::OkStatus();
  }
  return Damaged("its stops are not those that the seed and the records it names give");
}

}  // namespace

absl::Status VerifyWaves(Survey& survey, Verification& report) {
  if (!survey.plan().has_waves()) return absl::OkStatus();
  return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    const std::vector<v1::TeamWave> waves =
        AssembleWaves(teams.front().journal->membership().wave_pieces);
    for (const v1::TeamWave* wave : WavesInForce(waves)) {
      absl::Status status = VerifyWave(survey, teams, *wave);
      if (!status.ok() && !absl::IsDataLoss(status)) return status;
      if (!status.ok())
        report.faults.emplace_back(
            At(absl::StrCat("wave ", wave->head().number()), status).message());
    }
    return absl::OkStatus();
  });
}

}  // namespace caravan
