#include "device/core/people_work.h"

#include <algorithm>

#include "engine/journal/fold/plausibility.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr WarningKind kPeopleNotUsed = {
    "people_not_used",
    "PSU {psu}: these counts will be used, and not its {count} recorded people, who are kept"};

// Where each other tablet's counted records end, as far as this one knows.
absl::Status AddHeads(const TeamJournal& journal, const Member& self,
                      google::protobuf::RepeatedPtrField<v1::EventId>* heads) {
  for (const Member& member : journal.membership().members) {
    if (&member == &self || member.path.empty()) continue;
    ASSIGN_OR_RETURN(*heads->Add(), journal.store().IdAt(member.key(), EndOf(member.path)));
  }
  return absl::OkStatus();
}

HelperRecords RecordsOfHelper(const KeptFold& fold, const Member& helper, const std::string& psu) {
  const auto [records, last_ms] = fold.ActivityOf(helper.key(), psu);
  return {ShortName(helper.key()), records,
          records == 0 ? std::nullopt : std::optional(UtcText(last_ms))};
}

}  // namespace

absl::Status CheckMayRecordAt(const TeamJournal& journal, const Member& self,
                              const std::string& psu) {
  const Prospect prospect = journal.route().ProspectOf(psu);
  if (prospect == Prospect::kStop ||
      (prospect != Prospect::kNever && self.enrolment.role() != v1::ROLE_LEAD))
    return absl::OkStatus();
  return Because("not_a_stop", {{"psu", psu}},
                 Refused("PSU ", psu, " is not a stop of this team; check its id"));
}

absl::StatusOr<Warnings> RecordPerson(TabletStore& store, Environment& environment, Intent intent,
                                      const PersonChange& change) {
  Warnings doubts;
  RETURN_IF_ERROR(WriteEvents(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self,
          std::vector<v1::Event>& events) -> absl::Status {
        const v1::Plan& plan = *journal.plan().plan;
        if (change.kind != PersonChange::Kind::kRemove && !plan.clusters().people())
          RETURN_IF_ERROR(CheckMayRecordAt(journal, self, change.psu));
        ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
        ASSIGN_OR_RETURN(events, ComposePersonEvents(plan, fold->results(), fold->index(), change));
        if (change.values.contains("age") || change.values.contains("eligible"))
          doubts = DoubtPerson(plan, fold->index().ages(), events[0].person());
        return absl::OkStatus();
      }));
  return doubts;
}

absl::Status DrawSecondStage(TabletStore& store, Environment& environment, Intent intent,
                             const std::string& psu) {
  return WriteEvent(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self, v1::Event& event) -> absl::Status {
        RETURN_IF_ERROR(NeedLead(self));
        const TeamPlan& plan = journal.plan();
        if (plan.plan->take() == 0)
          return Refused(
              "this survey examines everyone who is eligible, so there is no sample to draw");
        if (journal.route().ProspectOf(psu) != Prospect::kStop || journal.route().FindVisit(psu)) {
          return Because("wrong_psu", {{"psu", psu}},
                         Refused("PSU ", psu, " is not the current stop"));
        }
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
        v1::SecondStage& sample = *event.mutable_second_stage();
        sample.set_psu(psu);
        sample.set_listed(listed.size());
        for (std::string& id : DrawPeople(plan.legs[plan.Locate(psu)->leg].key, psu, listed,
                                          plan.TakeAt(*plan.Locate(psu)))) {
          sample.add_selected(std::move(id));
        }
        sample.set_merged(true);
        // The coordinator's edits are in the server's chain.
        ASSIGN_OR_RETURN(*sample.add_heads(),
                         journal.store().IdAt(journal.store().identity().server_key,
                                              journal.membership().server_end));
        return AddHeads(journal, self, sample.mutable_heads());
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
  if (close.has_counts()) {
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
    return Because("nobody_listed", {{"psu", psu}},
                   Invalid("nobody is recorded in PSU ", psu, "; give --examined and --positive"));
  }
  const v1::Plan& plan = *journal->plan().plan;
  const PeopleSum sum = AddUp(people);
  const uint32_t take = journal->plan().TakeAt(at);
  if (take > 0 && !people.sample && sum.invited > take) {
    return Because("not_drawn", {{"psu", psu}},
                   Refused("the sample of PSU ", psu, " has not been drawn; run `sample` first"));
  }
  *close.mutable_counts() = sum.counts;
  close.set_trigger(plan.screening_triggers() ? sum.screened_positive : sum.counts.positive());
  close.set_from_people(true);
  Warnings doubts = DoubtCounts(journal->plan(), at, close.counts());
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
  const std::optional<Stop> current = route.current();
  if (!wanted && !current)
    return Because("route_ended", Refused("the route has ended; name a PSU"));
  const std::string psu = wanted ? *wanted : std::string(route.IdOf(*current));
  if (route.ProspectOf(psu) == Prospect::kNever) {
    return Because("not_a_stop", {{"psu", psu}},
                   Refused("PSU ", psu, " is not a stop of this team; check its id"));
  }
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
  view.drawn = people.sample.has_value();
  view.enumerated = people.people.size();
  view.invited = sum.invited;
  view.not_seen = sum.not_seen;
  view.screened_positive = sum.screened_positive;
  view.sum = SummedCounts::Of(sum.counts);
  for (const Member& member : journal->membership().members) {
    if (member.enrolment.role() != v1::ROLE_HELPER || member.access != v1::ACCESS_IN_SERVICE)
      continue;
    view.helpers.push_back(RecordsOfHelper(*fold, member, psu));
  }
  for (const Recorded& recorded : people.people) view.people.push_back(ViewPerson(recorded));
  return view;
}

}  // namespace caravan
