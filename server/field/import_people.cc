// Importing people. They pass the same checks as on a tablet.
#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/journal/fold/fold_trace.h"
#include "engine/journal/people/eligibility.h"
#include "engine/journal/people/person_edits.h"
#include "engine/journal/people/person_fields.h"
#include "engine/journal/people/sample_parts.h"
#include "engine/support/status.h"
#include "server/field/held_messages.h"
#include "server/field/import.h"
#include "server/intake/import_messages.h"

namespace caravan {
namespace {

constexpr WarningKind kCountsKept = {
    "counts_kept",
    "PSU {psu}: its counts have {counted} examined and its people only {people}, so the counts are "
    "still used; --replace uses the people"};

constexpr WarningKind kNobodyCounts = {
    "nobody_counts",
    "PSU {psu}: nobody in its sample has taken part, so its people give no result"};

PersonChange ChangeOfRow(const v1::Plan& plan, const ImportRow& row) {
  PersonChange change = {PersonChange::Kind::kAdd, row.Get("psu"), row.Get("person")};
  for (const PersonField& field : PersonFields()) {
    if (field.group == PersonField::Group::kIdentity || !row.values.contains(field.key)) continue;
    if (field.number != v1::Person::kHouseholdFieldNumber || plan.has_households())
      change.values[field.key] = row.Get(field.key);
  }
  change.add_specimens =
      absl::StrSplit(row.Get("more_specimens"), absl::ByAnyChar(" ,;"), absl::SkipEmpty());
  return change;
}

// Where the plan has a take, a tablet only lists a new person. A file's people were drawn
// elsewhere.
void AssumeTookPart(const v1::Plan& plan, const ImportRow& row, PersonChange& change) {
  v1::Person person;
  for (const auto& [key, value] : change.values) FindPersonField(key)->set(person, value);
  if (person.ineligible() || IsRuledIneligible(plan, person)) {
    if (person.participation() != v1::PARTICIPATION_TOOK_PART) change.values.erase("took_part");
  } else if (!plan.has_households()) {
    change.values.emplace("took_part", row.Get("invited") == "no" ? "not_yet" : "yes");
  }
}

// Whether `later` says more than `earlier`, and nothing against it.
bool Advances(const PersonField& field, const std::string& earlier, const std::string& later) {
  if (field.kind == PersonField::Kind::kFlag || later == field.blank()) return false;
  return earlier == field.blank() ||
         (field.number == v1::Person::kTestFieldNumber && earlier == "pending") ||
         (field.number == v1::Person::kParticipationFieldNumber && earlier == "absent");
}

// Leaves in `change` only what is to be entered, and returns what the survey has otherwise.
Warnings KeepNewValues(const TeamImport& team, const Recorded& known, PersonChange& change) {
  Warnings differences;
  std::erase_if(change.values, [&](const auto& entry) {
    const PersonField& field = *FindPersonField(entry.first);
    const std::string held = field.get(known.person);
    if (held == entry.second ||
        (entry.first == "test" && entry.second == kTestNames[known.test()]) ||
        (entry.first == "eligible" && IsRuledIneligible(team.survey.plan(), known.person)))
      return true;
    if (team.request.replace || Advances(field, held, entry.second)) return false;
    if (!Advances(field, entry.second, held))
      differences.push_back({&messages::kHeldOtherValue,
                             {{"field", field.key}, {"held", held}, {"given", entry.second}}});
    return true;
  });
  for (const std::string& label : known.specimens()) std::erase(change.add_specimens, label);
  return differences;
}

class PeopleImport {
 public:
  explicit PeopleImport(const TeamImport& team) : team_(team), plan_(team.survey.plan()) {}

  absl::Status Run() {
    FoldTrace trace;
    ASSIGN_OR_RETURN(const Results before, FoldResults(team_.journal, &trace));
    for (const auto& [writer, psus] : trace.activity) {
      for (const auto& [psu, activity] : psus) of_tablets_.insert(psu);
    }
    for (const auto& [psu, people] : before.people)
      former_.insert(people.former_ids.begin(), people.former_ids.end());
    const PeopleIndex index(plan_, before);
    for (const ImportRow* row : team_.rows) {
      if (const absl::Status status = AddRow(before, index, *row); !status.ok())
        team_.report.faulty.push_back(RowNote::Of(*row, status));
    }
    for (auto& [psu, rows] : psus_) AddSample(psu, before.PeopleAt(psu), rows);
    RETURN_IF_ERROR(team_.survey.RecordAll(team_.journal, std::exchange(events_, {})));
    if (team_.request.leave_open) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Results after, FoldResults(team_.journal));
    for (const auto& [psu, rows] : psus_) {
      if (rows.closes) AddClose(psu, after, rows.changed);
    }
    return team_.survey.RecordAll(team_.journal, std::move(events_));
  }

 private:
  struct PsuRows {
    bool changed = false;
    bool closes = true;
    uint64_t uninvited = 0;
    std::vector<std::string> invited;  // Both are of the eligible people who were added.
  };

  absl::Status AddRow(const Results& results, const PeopleIndex& index, const ImportRow& row) {
    PersonChange change = ChangeOfRow(plan_, row);
    PsuRows& psu = psus_[change.psu];
    psu.closes &= !row.values.contains("psu_state") || row.Get("psu_state") == "closed";
    const std::string* known_in = index.PsuOf(change.id);
    Warnings differences;
    if (known_in == nullptr && former_.contains(change.id) && !team_.request.replace) {
      differences.push_back({&messages::kHeldFormerId});
    } else if (known_in == nullptr) {
      AssumeTookPart(plan_, row, change);
    } else if (*known_in != change.psu) {
      return MakeError(messages::kIdInOtherPsu, {{"psu", *known_in}});
    } else {
      const std::vector<Recorded>& people = results.PeopleAt(change.psu).people;
      change.kind = PersonChange::Kind::kEdit;
      differences = KeepNewValues(team_, people[RankOfId(people, change.id)], change);
    }
    // A row that differs may be of someone else, so none of it is used.
    if (!differences.empty()) {
      team_.report.differing.push_back(
          RowNote::Of(row, MakeError(messages::kSurveyDiffers,
                                     {{"held", absl::StrJoin(WarningTexts(differences), "; ")},
                                      {"differences", differences}})));
      return absl::OkStatus();
    }
    if (known_in != nullptr && change.values.empty() && change.add_specimens.empty()) {
      ++team_.report.unchanged;
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(std::vector<v1::Event> events,
                     ComposePersonEvents(plan_, results, index, change));
    const v1::Person& person = events[0].person();
    const bool uninvited =
        !person.ineligible() && row.Get("invited") == "no" && !plan_.has_households();
    if (uninvited && TakeAt(change.psu) == 0) return MakeError(messages::kUninvitedWithoutTake);
    RETURN_IF_ERROR(ClaimSpecimens(person));
    if (known_in == nullptr && uninvited) ++psu.uninvited;
    if (known_in == nullptr && !uninvited && !person.ineligible()) psu.invited.push_back(change.id);
    psu.changed = true;
    ++(known_in == nullptr ? team_.report.added : team_.report.updated);
    if (known_in != nullptr) events[0].mutable_edit()->set_why("imported");
    events_.push_back(std::move(events[0]));
    return absl::OkStatus();
  }

  uint32_t TakeAt(const std::string& psu) const {
    return team_.journal.plan().TakeAt(*team_.journal.plan().Locate(psu));
  }

  absl::Status ClaimSpecimens(const v1::Person& person) {
    for (const std::string& label : Recorded{person, {}, {}}.specimens()) {
      const std::string& owner = specimens_.emplace(label, person.id()).first->second;
      if (owner != person.id())
        return MakeError(messages::kSpecimenOnTwoLines, {{"specimen", label}, {"person", owner}});
    }
    return absl::OkStatus();
  }

  // A file that has a PSU's whole list says who of them was drawn.
  void AddSample(const std::string& psu, const PsuPeople& before, PsuRows& rows) {
    if (rows.uninvited == 0 || before.sample || !before.people.empty()) return;
    std::sort(rows.invited.begin(), rows.invited.end());
    v1::SecondStage sample;
    sample.set_psu(psu);
    sample.set_listed(rows.invited.size() + rows.uninvited);
    sample.mutable_selected()->Assign(rows.invited.begin(), rows.invited.end());
    for (v1::Event& event : SampleEvents(std::move(sample))) events_.push_back(std::move(event));
  }

  // Makes the stop the sum of its people, unless that is a tablet's to do or would lose some.
  void AddClose(const std::string& psu, const Results& results, bool changed) {
    const Route& route = team_.journal.route();
    const PeopleSum sum = AddUp(results.PeopleAt(psu));
    if (sum.counts.examined() == 0) {
      if (changed) team_.report.warnings.push_back({&kNobodyCounts, {{"psu", psu}}});
      return;
    }
    v1::Decision decision;
    decision.set_psu(psu);
    *decision.mutable_close()->mutable_counts() = sum.counts;
    decision.mutable_close()->set_trigger(
        route.plan().plan->screening_triggers() ? sum.screened_positive : sum.counts.positive());
    decision.mutable_close()->set_from_people(true);
    if (const std::optional<size_t> visit = route.FindVisit(psu)) {
      const StopResult& stop = results.stops[*visit];
      if ((stop.source != Source::kTablet && stop.source != Source::kImport) ||
          (!changed && !team_.request.replace))
        return;
      const uint64_t counted = stop.counts() == nullptr ? 0 : stop.counts()->examined();
      if (counted > sum.counts.examined() && !team_.request.replace) {
        team_.report.warnings.push_back(
            {&kCountsKept,
             {{"psu", psu}, {"counted", counted}, {"people", sum.counts.examined()}}});
        return;
      }
      decision.set_replaces(stop.in_force().id.hash());
    } else if (route.adapts() || of_tablets_.contains(psu)) {
      return;
    } else {
      route.Complete(decision);
    }
    *events_.emplace_back().mutable_decision() = std::move(decision);
  }

  const TeamImport& team_;
  const v1::Plan& plan_;
  std::set<std::string> of_tablets_;  // PSUs where one has recorded something.
  std::set<std::string> former_;
  std::map<std::string, PsuRows> psus_;
  std::map<std::string, std::string> specimens_;
  std::vector<v1::Event> events_;
};

}  // namespace

absl::Status ImportPeople(const TeamImport& team) { return PeopleImport(team).Run(); }

}  // namespace caravan
