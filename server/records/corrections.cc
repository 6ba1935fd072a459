#include "server/records/corrections.h"

#include <algorithm>

#include "engine/journal/fold/field_checks.h"
#include "server/monitor/psu_history.h"
#include "server/records/messages.h"

namespace caravan {

absl::Status RecordForPsu(
    Survey& survey, absl::string_view actor, const char* action, const std::string& psu,
    absl::FunctionRef<absl::StatusOr<std::string>(const TeamState&, v1::Event&)> compose) {
  return survey.FoldThenWrite([&] {
    return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
      ASSIGN_OR_RETURN(const TeamState* const team, TeamOfPsu(teams, psu));
      v1::Event event;
      event.set_author(std::string(actor));
      ASSIGN_OR_RETURN(const std::string detail, compose(*team, event));
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team->journal->team()));
      RETURN_IF_ERROR(survey.Record(*journal, std::move(event)));
      return survey.Audit(actor, action, absl::StrCat(journal->team(), ": PSU ", psu, detail));
    });
  });
}

absl::Status MayCorrectCounts(const TeamState& team, const std::string& psu) {
  if (team.plan().clusters().people()) return MakeError(messages::kResultSteersRoute);
  const StopResult* stop = EndedStop(team, psu);
  if (stop == nullptr) return MakeError(messages::kStopNotEnded, {{"psu", psu}});
  if (stop->source == Source::kPeople)
    return MakeError(messages::kCountsFollowPeople, {{"psu", psu}});
  return absl::OkStatus();
}

absl::Status CorrectPsuCounts(Survey& survey, absl::string_view actor,
                              const CountsCorrection& change) {
  const auto compose = [&](const TeamState& team, v1::Event& event) -> absl::StatusOr<std::string> {
    RETURN_IF_ERROR(MayCorrectCounts(team, change.psu));
    const StopResult& stop = *EndedStop(team, change.psu);
    v1::Correction& correction = *event.mutable_correction();
    correction.set_psu(change.psu);
    correction.set_why(change.why);
    *correction.mutable_supersedes() = stop.in_force().id;
    v1::Counts& counts = *correction.mutable_counts();
    if (stop.counts() != nullptr) counts = *stop.counts();
    const std::string before = counts.SerializeAsString();
    counts.set_examined(change.examined.value_or(counts.examined()));
    counts.set_positive(change.positive.value_or(counts.positive()));
    counts.set_pending(change.pending.value_or(counts.pending()));
    if (change.eligible) counts.set_eligible(*change.eligible);
    if (change.eligible == 0U) counts.clear_eligible();
    RETURN_IF_ERROR(CheckCorrection(correction, team.plan()));
    if (counts.SerializeAsString() == before) return MakeError(messages::kNothingCorrected);
    return absl::StrCat(": ", change.why);
  };
  return RecordForPsu(survey, actor, "correct", change.psu, compose);
}

bool MayCorrectHousehold(const TeamState& team, const ListedHousehold& listed) {
  const PsuHouseholds& households = team.results.PeopleAt(listed.household.psu()).households;
  return listed.versions.empty() &&
         households.ChanceOf(team.plan().households(), listed.household).has_value();
}

absl::Status CorrectHousehold(Survey& survey, absl::string_view actor,
                              const HouseholdCorrection& change) {
  RETURN_IF_ERROR(CheckNote(change.why));
  const auto compose = [&](const TeamState& team, v1::Event& event) -> absl::StatusOr<std::string> {
    const ListedHousehold* listed = team.results.PeopleAt(change.psu).households.Find(change.id);
    if (listed == nullptr) {
      return MakeError(messages::kHouseholdNotListed,
                       {{"household", change.id}, {"psu", change.psu}});
    }
    if (!MayCorrectHousehold(team, *listed))
      return MakeError(messages::kHouseholdLeftToTeam, {{"household", change.id}});
    const v1::Household& before = listed->household;
    v1::Household& household = *event.mutable_household() = before;
    household.set_outcome(change.outcome.value_or(before.outcome()));
    household.set_landmark(change.landmark.value_or(before.landmark()));
    if (household.outcome() == before.outcome() && household.landmark() == before.landmark())
      return MakeError(messages::kNothingCorrected);
    household.set_visits(
        household.outcome() == v1::OUTCOME_NOT_VISITED ? 0 : std::max(before.visits(), 1U));
    household.mutable_supersedes()->Assign(listed->hashes.begin(), listed->hashes.end());
    event.mutable_edit()->set_why(change.why);
    RETURN_IF_ERROR(CheckHousehold(household, team.plan()));
    return absl::StrCat(", household ", change.id, ": ", change.why);
  };
  return RecordForPsu(survey, actor, "correct", change.psu, compose);
}

}  // namespace caravan
