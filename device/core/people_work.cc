#include "device/core/people_work.h"

#include <algorithm>

#include "device/core/household_sampling.h"
#include "device/core/next_ids.h"
#include "engine/journal/fold/plausibility.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/people/sample_parts.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr WarningKind kPeopleNotUsed = {
    "people_not_used",
    "PSU {psu}: these counts will be used, and not its {count} recorded people, who are kept"};

constexpr WarningKind kHouseholdUnknown = {
    "household_unknown",
    "PSU {psu}: person {person} is in no household that this tablet has listed, and counts only "
    "once some tablet's record puts them in one"};

// Where each other tablet's counted records end, as far as this one knows.
absl::Status AddHeads(const TeamJournal& journal, const Member& self,
                      google::protobuf::RepeatedPtrField<v1::EventId>* heads) {
  for (const Member& member : journal.membership().members) {
    if (&member == &self || member.path.empty()) continue;
    ASSIGN_OR_RETURN(*heads->Add(), journal.store().IdAt(member.key(), EndOf(member.path)));
  }
  return absl::OkStatus();
}

absl::Status NotAStop(const std::string& psu) {
  return Because("not_a_stop", {{"psu", psu}},
                 Refused("PSU ", psu, " is not a stop of this team; check its id"));
}

// Whether the plan lets the PSU end with counts that were typed in.
absl::Status CheckMayGiveCounts(const v1::Plan& plan) {
  if (plan.recording() <= v1::RECORDING_COUNTS) return absl::OkStatus();
  return Because("people_only",
                 Refused("this survey records people; close the PSU with no counts, and they are "
                         "added up. If their records are lost, add --despite-people"));
}

}  // namespace

absl::Status CheckMayRecordIn(const TeamJournal& journal, const Member& self,
                              const std::string& psu) {
  const Prospect prospect = journal.route().ProspectOf(psu);
  const bool lead = self.enrolment.role() == v1::ROLE_LEAD;
  return prospect == Prospect::kNever || (lead && prospect != Prospect::kStop) ? NotAStop(psu)
                                                                               : absl::OkStatus();
}

absl::Status CheckMayDrawIn(const TeamJournal& journal, const Member& self,
                            const std::string& psu) {
  RETURN_IF_ERROR(NeedLead(self));
  if (journal.route().OpenStop(psu)) return absl::OkStatus();
  return Because("wrong_psu", {{"psu", psu}}, Refused("PSU ", psu, " is not the current stop"));
}

absl::Status AddDraw(const TeamJournal& journal, const Member& self, v1::SecondStage draw,
                     std::vector<v1::Event>& events) {
  draw.set_merged(true);
  // The coordinator's edits are in the server's chain.
  ASSIGN_OR_RETURN(*draw.add_heads(), journal.store().IdAt(journal.store().identity().server_key,
                                                           journal.membership().server_end));
  RETURN_IF_ERROR(AddHeads(journal, self, draw.mutable_heads()));
  for (v1::Event& event : SampleEvents(std::move(draw))) events.push_back(std::move(event));
  return absl::OkStatus();
}

absl::StatusOr<std::string> PsuToShow(const Route& route,
                                      const std::optional<std::string>& wanted) {
  const std::optional<Stop> current = route.current();
  if (!wanted && !current)
    return Because("route_ended", Refused("the route has ended; name a PSU"));
  std::string psu = wanted ? *wanted : std::string(route.IdOf(*current));
  if (route.ProspectOf(psu) == Prospect::kNever) return NotAStop(psu);
  return psu;
}

std::vector<HelperRecords> HelpersHeard(const TeamJournal& journal, const KeptFold& fold,
                                        const std::string& psu) {
  std::vector<HelperRecords> helpers;
  for (const Member& member : journal.membership().members) {
    if (member.enrolment.role() != v1::ROLE_HELPER || member.access != v1::ACCESS_IN_SERVICE)
      continue;
    const Activity activity = fold.ActivityOf(member.key(), psu);
    helpers.push_back(
        {ShortName(member.key()), activity.records,
         activity.records == 0 ? std::nullopt : std::optional(UtcText(activity.last_ms)),
         TabletLetter(member)});
  }
  return helpers;
}

absl::Status UnknownHousehold(const std::string& psu, const std::string& id) {
  return Because("unknown_household",
                 absl::NotFoundError(absl::StrCat("there is no household ", id, " in PSU ", psu,
                                                  "; check both ids")));
}

absl::StatusOr<PersonResult> RecordPerson(TabletStore& store, Environment& environment,
                                          Intent intent, const PersonChange& change) {
  PersonResult result = {change.id, change.psu, {}};
  Warnings& doubts = result.warnings;
  RETURN_IF_ERROR(WriteEvents(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self,
          std::vector<v1::Event>& events) -> absl::Status {
        const v1::Plan& plan = *journal.plan().plan;
        if (change.kind != PersonChange::Kind::kRemove && !plan.clusters().people())
          RETURN_IF_ERROR(CheckMayRecordIn(journal, self, change.psu));
        ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
        ASSIGN_OR_RETURN(events, ComposePersonEvents(plan, fold->results(), fold->index(), change));
        if (change.values.contains("age") || change.values.contains("eligible"))
          doubts = DoubtPerson(plan, fold->index().ages(), events[0].person());
        const v1::Person& person = events[0].person();
        result.eligible = !person.ineligible();
        if (plan.has_households() && !person.withdrawn() &&
            (person.supersedes().empty() || change.values.contains("household")) &&
            fold->results().PeopleAt(change.psu).households.Find(person.household()) == nullptr)
          doubts.push_back({&kHouseholdUnknown, {{"psu", change.psu}, {"person", person.id()}}});
        return absl::OkStatus();
      }));
  return result;
}

absl::Status DrawSecondStage(TabletStore& store, Environment& environment, Intent intent,
                             const std::string& psu) {
  return WriteEvents(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self,
          std::vector<v1::Event>& events) -> absl::Status {
        RETURN_IF_ERROR(NeedLead(self));
        const TeamPlan& plan = journal.plan();
        if (plan.plan->take() == 0)
          return Refused(
              "this survey examines everyone who is eligible, so there is no sample to draw");
        RETURN_IF_ERROR(CheckMayDrawIn(journal, self, psu));
        ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
        const Results& results = fold->results();
        const PsuPeople& people = results.PeopleAt(psu);
        if (people.sample)
          return Because("already_drawn", {{"psu", psu}},
                         Refused("the sample of PSU ", psu, " has been drawn; see `people`"));
        std::vector<std::string> listed;
        for (const Recorded& recorded : people.people) {
          if (!recorded.person.ineligible()) listed.push_back(recorded.person.id());
        }
        if (listed.empty())
          return Because("nobody_listed", {{"psu", psu}},
                         Refused("nobody eligible is listed in PSU ", psu, " yet"));
        v1::SecondStage sample;
        sample.set_psu(psu);
        sample.set_listed(listed.size());
        for (std::string& id : DrawPeople(plan.legs[plan.Locate(psu)->leg].key, psu, listed,
                                          plan.TakeAt(*plan.Locate(psu)))) {
          sample.add_selected(std::move(id));
        }
        return AddDraw(journal, self, std::move(sample), events);
      });
}

absl::StatusOr<Warnings> CompleteClose(TabletStore& store, const std::string& psu,
                                       bool despite_people, v1::Close& close) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  ASSIGN_OR_RETURN(const Member* const self, Writer(store, *journal));
  RETURN_IF_ERROR(NeedLead(*self));
  RETURN_IF_ERROR(journal->route().CheckOpen(psu));
  RETURN_IF_ERROR(AddHeads(*journal, *self, close.mutable_helper_heads()));
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  const PsuPeople& people = results.PeopleAt(psu);
  const PsuIndex at = *journal->plan().Locate(psu);
  const v1::Plan& plan = *journal->plan().plan;
  if (close.has_counts()) {
    if (!despite_people) RETURN_IF_ERROR(CheckMayGiveCounts(plan));
    Warnings doubts = DoubtCounts(journal->plan(), at, close.counts());
    if (people.people.empty()) return doubts;
    // A few stray records, as from a lost tablet, are plainly not the PSU's whole result.
    if (!despite_people && people.people.size() * 10 > close.counts().examined()) {
      return Because("has_people", {{"psu", psu}, {"count", people.people.size()}},
                     Refused("PSU ", psu, " has ", people.people.size(),
                             " people recorded; close it with no counts, and they are added up. If "
                             "their list is incomplete, add --despite-people"));
    }
    doubts.push_back({&kPeopleNotUsed, {{"psu", psu}, {"count", people.people.size()}}});
    return doubts;
  }
  if (people.people.empty()) {
    return Because(
        "nobody_listed", {{"psu", psu}},
        Invalid("nobody is recorded in PSU ", psu,
                CheckMayGiveCounts(plan).ok() ? "; give --examined and --positive" : ""));
  }
  Warnings doubts;
  if (plan.has_households()) {
    ASSIGN_OR_RETURN(doubts, CheckHouseholdsAtClose(plan.households(), psu, people));
  }
  const PeopleSum sum = AddUp(people);
  const uint32_t take = journal->plan().TakeAt(at);
  if (take > 0 && !people.sample && sum.invited > take) {
    return Because("not_drawn", {{"psu", psu}},
                   Refused("the sample of PSU ", psu, " has not been drawn; run `sample` first"));
  }
  *close.mutable_counts() = sum.counts;
  close.set_trigger(plan.screening_triggers() ? sum.screened_positive : sum.counts.positive());
  close.set_from_people(true);
  for (Warning& doubt : DoubtCounts(journal->plan(), at, close.counts()))
    doubts.push_back(std::move(doubt));
  for (const Warning& conflict : results.warnings) {
    if (conflict.values.value("psu", "") == psu) doubts.push_back(conflict);
  }
  for (Warning& doubt : DoubtAnswers(results, psu)) doubts.push_back(std::move(doubt));
  return doubts;
}

absl::StatusOr<PeopleList> PeopleView(TabletStore& store,
                                      const std::optional<std::string>& wanted) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  const Route& route = journal->route();
  ASSIGN_OR_RETURN(const std::string psu, PsuToShow(route, wanted));
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  const PsuPeople& people = results.PeopleAt(psu);
  const PeopleSum sum = AddUp(people);
  const PsuIndex at = *journal->plan().Locate(psu);
  PeopleList view;
  view.psu = psu;
  view.name = std::string(journal->plan().legs[at.leg].name(at.psu));
  view.closed = route.FindVisit(psu).has_value();
  view.take = journal->plan().TakeAt(at);
  view.drawn = people.sample || !people.households.samples.empty();
  view.enumerated = people.people.size();
  view.invited = sum.invited;
  view.not_seen = sum.not_seen;
  view.screened_positive = sum.screened_positive;
  view.sum = SummedCounts::Of(sum.counts);
  view.helpers = HelpersHeard(*journal, *fold, psu);
  for (const Recorded& recorded : people.people) view.people.push_back(ViewPerson(recorded));
  return view;
}

}  // namespace caravan
