#include "server/field/person_conflicts.h"

#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"
#include "server/field/messages.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

// Refuses a change that would not have the effect on the estimate that it seems to have.
absl::Status CheckChangeCounts(const TeamState& team, const PersonChange& change) {
  const PsuPeople& listed = team.results.PeopleAt(change.psu);
  const auto home = change.values.find("household");
  if (home != change.values.end() && team.plan().has_households() &&
      listed.households.Find(home->second) == nullptr) {
    return MakeError(messages::kHouseholdNotListed,
                     {{"household", home->second}, {"psu", change.psu}});
  }
  const auto took_part = change.values.find("took_part");
  const auto eligible = change.values.find("eligible");
  const bool drops = change.kind == PersonChange::Kind::kRemove ||
                     (took_part != change.values.end() && took_part->second != "yes") ||
                     (eligible != change.values.end() && eligible->second == "no");
  const auto visit = team.journal->route().FindVisit(change.psu);
  if (drops && visit && team.results.stops[*visit].source == Source::kPeople &&
      std::none_of(listed.people.begin(), listed.people.end(), [&](const Recorded& one) {
        return one.counts() && one.person.id() != change.id;
      }))
    return MakeError(messages::kLastExamined, {{"psu", change.psu}});
  return absl::OkStatus();
}

}  // namespace

ConflictList ListConflicts(const std::vector<TeamState>& teams) {
  ConflictList list;
  for (const TeamState& team : teams) {
    for (const auto& [psu, listed] : team.results.people) {
      for (const Recorded& recorded : listed.people) {
        if (!recorded.conflicts.empty() || !recorded.clashes.empty())
          list.people.push_back({{ViewPerson(recorded)}, team.journal->team()});
      }
    }
  }
  return list;
}

absl::Status SettlePerson(Survey& survey, absl::string_view actor, const PersonChange& change,
                          const std::string& why, const char* audited_as) {
  RETURN_IF_ERROR(CheckNote(why));
  return survey.FoldThenWrite([&]() -> absl::Status {
    RETURN_IF_ERROR(survey.NeedPlan());
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
      if (!journal->plan().Locate(change.psu)) continue;
      ASSIGN_OR_RETURN(const TeamState state, survey.Folded(team));
      const Results& results = state.results;
      const std::vector<Recorded>& people = results.PeopleAt(change.psu).people;
      if (std::none_of(people.begin(), people.end(),
                       [&](const Recorded& one) { return one.person.id() == change.id; }))
        continue;  // In a survey of waves, another team's plan may hold the PSU too.
      RETURN_IF_ERROR(CheckChangeCounts(state, change));
      ASSIGN_OR_RETURN(
          std::vector<v1::Event> events,
          ComposePersonEvents(survey.plan(), results, PeopleIndex(survey.plan(), results), change));
      for (v1::Event& event : events) {
        event.mutable_edit()->set_why(why);
        event.set_author(std::string(actor));
        RETURN_IF_ERROR(survey.Record(*journal, std::move(event)));
      }
      return survey.Audit(
          actor, audited_as,
          absl::StrCat(team, ": PSU ", change.psu, ", person ", change.id, ": ", why));
    }
    return MakeError(messages::kUnknownPersonInPsu, {{"person", change.id}, {"psu", change.psu}});
  });
}

}  // namespace caravan
