#include "device/core/people_work.h"

#include <algorithm>

#include "engine/journal/field_checks.h"
#include "engine/journal/limits.h"
#include "engine/journal/record_json.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

// The one in `psu` if there are several.
const Recorded* FindPerson(const Results& results, const std::string& psu,
                           absl::FunctionRef<bool(const v1::Person&)> wanted) {
  const Recorded* found = nullptr;
  for (const auto& entry : results.people) {
    for (const Recorded& recorded : entry.second.people) {
      if (wanted(recorded.person) && (found == nullptr || entry.first == psu)) found = &recorded;
    }
  }
  return found;
}

// The record that an edit starts from. One filed under a PSU that is no stop can be moved this way.
absl::StatusOr<v1::Person> EarlierRecord(const Results& results, const PersonChange& change) {
  const Recorded* known =
      FindPerson(results, change.psu, [&](const v1::Person& p) { return p.id() == change.id; });
  if (change.kind == PersonChange::Kind::kAdd) {
    if (known == nullptr) return v1::Person();
    return Because("duplicate_id", absl::AlreadyExistsError(absl::StrCat(
                                       "person ", change.id, " is already recorded, in PSU ",
                                       known->person.psu(), "; check the id, or add --edit")));
  }
  const auto based_on = [](v1::Person person, const std::vector<std::string>& hashes) {
    person.mutable_supersedes()->Assign(hashes.begin(), hashes.end());
    return person;
  };
  if (known != nullptr) return based_on(known->person, known->hashes);
  for (const Uncounted& item : results.uncounted) {
    const v1::Person& person = item.record.event.person();
    if (item.cause == "not_selected" && person.id() == change.id)
      return based_on(person, {item.record.id.hash()});
  }
  return Because("unknown_person",
                 absl::NotFoundError(absl::StrCat("there is no person ", change.id,
                                                  " on this tablet; check the id")));
}

void ApplyChange(const PersonChange& change, bool listing, v1::Person& person) {
  const bool adding = change.kind == PersonChange::Kind::kAdd;
  person.set_psu(change.psu);
  person.set_id(change.id);
  person.set_withdrawn(change.kind == PersonChange::Kind::kRemove);
  if (change.sex) person.set_sex(*change.sex);
  if (change.age)
    person.set_age(static_cast<uint32_t>(std::min<uint64_t>(*change.age, kMaxAge + 1)));
  if (change.eligible) person.set_ineligible(!*change.eligible);
  if (change.screening) person.set_screening(*change.screening);
  if (change.specimen) person.set_specimen(*change.specimen);
  if (change.test) {
    person.set_test(*change.test);
  } else if (change.specimen && !change.specimen->empty() &&
             person.test() == v1::TEST_NOT_COLLECTED) {
    person.set_test(v1::TEST_PENDING);
  }
  const bool has_result =
      person.screening() != v1::SCREENING_NOT_DONE || person.test() != v1::TEST_NOT_COLLECTED;
  if (change.participation) {
    person.set_participation(*change.participation);
  } else if (person.participation() == v1::PARTICIPATION_LISTED &&
             (has_result || (adding && !listing && !person.ineligible()))) {
    person.set_participation(v1::PARTICIPATION_TOOK_PART);
  }
}

absl::Status CheckAgainstOthers(const Results& results, const v1::Person& person) {
  const Recorded* owner = person.specimen().empty()
                              ? nullptr
                              : FindPerson(results, person.psu(), [&](const v1::Person& p) {
                                  return p.specimen() == person.specimen() && p.id() != person.id();
                                });
  if (owner != nullptr) {
    return Because("duplicate_specimen", absl::AlreadyExistsError(absl::StrCat(
                                             "specimen ", person.specimen(), " belongs to person ",
                                             owner->person.id(), "; check the label")));
  }
  const auto& sample = results.PeopleAt(person.psu()).sample;
  if (sample && person.participation() == v1::PARTICIPATION_TOOK_PART &&
      !std::binary_search(sample->selected().begin(), sample->selected().end(), person.id())) {
    return Because("not_sampled", Refused("person ", person.id(), " is not in the sample of PSU ",
                                          person.psu(), ", and must not be examined for it"));
  }
  return absl::OkStatus();
}

// Where each other tablet's counted records end, as far as this one knows.
absl::Status AddHeads(const TeamJournal& journal, const Member& self,
                      google::protobuf::RepeatedPtrField<v1::EventId>* heads) {
  for (const Member& member : journal.standing().members) {
    if (&member == &self || member.path.empty()) continue;
    ASSIGN_OR_RETURN(*heads->Add(), journal.store().IdAt(member.key(), EndOf(member.path)));
  }
  return absl::OkStatus();
}

absl::StatusOr<Json> HelperJson(const TeamJournal& journal, const Member& helper,
                                const std::string& psu) {
  uint64_t records = 0;
  Json last;
  v1::Event event;
  for (const Run& run : helper.path) {
    RETURN_IF_ERROR(
        journal.store().ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& stored) {
          if (stored.Parse(event) && event.person().psu() == psu) {
            ++records;
            last = UtcText(event.unix_ms());
          }
          return absl::OkStatus();
        }));
  }
  return Json{{"device", ShortName(helper.key())}, {"records", records}, {"last_record", last}};
}

}  // namespace

absl::Status RecordPerson(TabletStore& store, Environment& environment, Intent intent,
                          const PersonChange& change) {
  return WriteEvent(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self, v1::Event& event) -> absl::Status {
        if (journal.plan().plan->clusters().people())
          return Refused("each unit of this survey is a person; record them with `close`");
        // A helper may not have heard yet where the lead has gone.
        const Prospect prospect = journal.route().ProspectOf(change.psu);
        const bool lead = self.enrolment.role() == v1::ROLE_LEAD;
        if (change.kind != PersonChange::Kind::kRemove &&
            (prospect == Prospect::kNever || (lead && prospect != Prospect::kStop))) {
          return Because("not_a_stop",
                         Refused("PSU ", change.psu, " is not a stop of this team; check its id"));
        }
        const v1::Plan& plan = *journal.plan().plan;
        ASSIGN_OR_RETURN(const Results results, FoldResults(journal));
        v1::Person& person = *event.mutable_person();
        ASSIGN_OR_RETURN(person, EarlierRecord(results, change));
        ApplyChange(change, plan.take() > 0, person);
        RETURN_IF_ERROR(CheckPerson(person, plan.check_digit()));
        return person.withdrawn() ? absl::OkStatus() : CheckAgainstOthers(results, person);
      });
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
          return Because("wrong_psu", Refused("PSU ", psu, " is not the current stop"));
        }
        ASSIGN_OR_RETURN(const Results results, FoldResults(journal));
        const PsuPeople& people = results.PeopleAt(psu);
        if (people.sample)
          return Because("already_drawn",
                         Refused("the sample of PSU ", psu, " has been drawn; see `people`"));
        std::vector<std::string> listed;
        for (const Recorded& recorded : people.people) {
          if (!recorded.person.ineligible()) listed.push_back(recorded.person.id());
        }
        if (listed.empty())
          return Because("nobody_listed",
                         Refused("nobody eligible is listed in PSU ", psu, " yet"));
        v1::SecondStage& sample = *event.mutable_second_stage();
        sample.set_psu(psu);
        sample.set_listed(listed.size());
        for (std::string& id : DrawPeople(plan.legs[plan.Locate(psu)->leg].key, psu, listed,
                                          plan.TakeAt(*plan.Locate(psu)))) {
          sample.add_selected(std::move(id));
        }
        return AddHeads(journal, self, sample.mutable_heads());
      });
}

absl::Status CompleteClose(TabletStore& store, const std::string& psu, v1::Close& close) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  ASSIGN_OR_RETURN(const Member* const self, Writer(store, *journal));
  RETURN_IF_ERROR(NeedLead(*self));
  RETURN_IF_ERROR(journal->route().CheckOpen(psu));
  RETURN_IF_ERROR(AddHeads(*journal, *self, close.mutable_helper_heads()));
  ASSIGN_OR_RETURN(const Results results, FoldResults(*journal));
  const PsuPeople& people = results.PeopleAt(psu);
  if (close.has_counts()) {
    if (people.people.empty()) return absl::OkStatus();
    return Because("has_people",
                   Refused("PSU ", psu, " has ", people.people.size(),
                           " people recorded; close it with no counts, and they are added up"));
  }
  if (people.people.empty()) {
    return Because("nobody_listed",
                   Invalid("nobody is recorded in PSU ", psu, "; give --examined and --positive"));
  }
  const v1::Plan& plan = *journal->plan().plan;
  const PeopleSum sum = AddUp(people);
  const uint32_t take = journal->plan().TakeAt(*journal->plan().Locate(psu));
  if (take > 0 && !people.sample && sum.invited > take) {
    return Because("not_drawn",
                   Refused("the sample of PSU ", psu, " has not been drawn; run `sample` first"));
  }
  *close.mutable_counts() = sum.counts;
  close.set_trigger(plan.screening_triggers() ? sum.screened_positive : sum.counts.positive());
  close.set_from_people(true);
  return absl::OkStatus();
}

absl::StatusOr<Json> PeopleView(TabletStore& store, const std::optional<std::string>& wanted) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  const Route& route = journal->route();
  const std::optional<Stop> current = route.current();
  if (!wanted && !current)
    return Because("route_ended", Refused("the route has ended; name a PSU"));
  const std::string psu = wanted ? *wanted : std::string(route.IdOf(*current));
  if (route.ProspectOf(psu) == Prospect::kNever) {
    return Because("not_a_stop", Refused("PSU ", psu, " is not a stop of this team; check its id"));
  }
  ASSIGN_OR_RETURN(const Results results, FoldResults(*journal));
  const PsuPeople& people = results.PeopleAt(psu);
  const PeopleSum sum = AddUp(people);
  const PsuIndex at = *journal->plan().Locate(psu);
  Json view = {{"psu", psu},
               {"name", std::string(journal->plan().legs[at.leg].name(at.psu))},
               {"closed", route.FindVisit(psu).has_value()},
               {"take", journal->plan().TakeAt(at)},
               {"drawn", people.sample.has_value()},
               {"enumerated", people.people.size()},
               {"invited", sum.invited},
               {"not_seen", sum.not_seen},
               {"screened_positive", sum.screened_positive}};
  view.update(CountsJson(&sum.counts));
  Json helpers = Json::array();
  for (const Member& member : journal->standing().members) {
    if (member.enrolment.role() != v1::ROLE_HELPER || member.access != v1::ACCESS_IN_SERVICE)
      continue;
    ASSIGN_OR_RETURN(helpers.emplace_back(), HelperJson(*journal, member, psu));
  }
  Json list = Json::array();
  for (const Recorded& recorded : people.people) list.push_back(PersonJson(recorded));
  view["helpers"] = std::move(helpers);
  view["people"] = std::move(list);
  return view;
}

}  // namespace caravan
