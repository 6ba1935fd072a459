#include "engine/journal/people/person_edits.h"

#include <algorithm>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/messages.h"
#include "engine/journal/people/eligibility.h"
#include "engine/journal/people/people_rules.h"
#include "engine/journal/people/person_fields.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

std::optional<std::string> ReadField(const PersonField& field, Arguments& arguments) {
  switch (field.kind) {
    case PersonField::Kind::kCount:
      if (const auto count = arguments.OptionalCount(field.key)) return absl::StrCat(*count);
      break;
    case PersonField::Kind::kWord:
      if (const auto word = arguments.OptionalWord<size_t>(field.key, field.words))
        return field.words[*word];
      break;
    case PersonField::Kind::kFlag:
      if (arguments.HasAny({field.key})) return arguments.Flag(field.key) ? "yes" : "no";
      break;
    case PersonField::Kind::kText:
      return arguments.OptionalText(field.key);
  }
  return std::nullopt;
}

const Recorded* FindIn(const std::vector<Recorded>& people, const std::string& id) {
  const size_t rank = RankOfId(people, id);
  return rank < people.size() && people[rank].person.id() == id ? &people[rank] : nullptr;
}

// The one in `psu` if there are several.
const Recorded* FindPerson(const Results& results, const PeopleIndex& index, const std::string& psu,
                           const std::string& id) {
  const std::string* first = index.PsuOf(id);
  if (first == nullptr) return nullptr;
  const Recorded* here = FindIn(results.PeopleAt(psu).people, id);
  return here != nullptr ? here : FindIn(results.PeopleAt(*first).people, id);
}

const Recorded* FindMisfiled(const Results& results, const std::string& psu,
                             const std::string& id) {
  const Recorded* found = FindIn(results.PeopleAt(psu).misfiled, id);
  for (const auto& entry : results.people) {
    if (found == nullptr) found = FindIn(entry.second.misfiled, id);
  }
  return found;
}

absl::Status CheckIdIsFree(const Recorded* known) {
  if (known == nullptr) return absl::OkStatus();
  const std::string& id = known->person.id();
  return MakeError(messages::kDuplicateId, {{"person", id}, {"psu", known->person.psu()}});
}

bool InConflict(const Recorded& known, const std::string& key) {
  return std::any_of(known.conflicts.begin(), known.conflicts.end(),
                     [&](const FieldConflict& conflict) { return conflict.field == key; });
}

void ChangeSpecimens(const PersonChange& change, v1::Person& person) {
  auto& more = *person.mutable_more_specimens();
  for (const std::string& label : change.drop_specimens) {
    if (person.specimen() == label) person.clear_specimen();
    more.erase(std::remove(more.begin(), more.end(), label), more.end());
  }
  for (const std::string& label : change.add_specimens) {
    if (!label.empty() && label != person.specimen() &&
        std::find(more.begin(), more.end(), label) == more.end())
      person.add_more_specimens(label);
  }
}

// Choosing that someone did not take part, or is not eligible, drops what could not then be.
void FollowChoice(const Recorded& known, const PersonChange& change, v1::Person& person) {
  const auto chosen = [&](const char* key) {
    return change.values.contains(key) && InConflict(known, key);
  };
  if (chosen("eligible") && person.ineligible()) {
    person.set_participation(v1::PARTICIPATION_LISTED);
  } else if (!chosen("took_part") || person.participation() == v1::PARTICIPATION_TOOK_PART) {
    return;
  }
  person.clear_more_specimens();
  for (const PersonField& field : PersonFields()) {
    if (field.group == PersonField::Group::kResult) field.set(person, field.blank());
  }
}

// The plan's rule on age and sex makes a person ineligible, and a corrected age or sex undoes that.
void FollowEligibility(const v1::Plan& plan, const Recorded& known, const PersonChange& change,
                       v1::Person& person) {
  if (IsRuledIneligible(plan, person)) {
    person.set_ineligible(true);
  } else if (IsRuledIneligible(plan, known.person) && !change.values.contains("eligible")) {
    person.set_ineligible(false);
  }
}

// Whether a new person is only listed for now, since a draw is still to say if they are invited.
bool AwaitsDraw(const v1::Plan& plan, const PsuPeople& psu, const v1::Person& person) {
  return plan.has_households() ? !IsInvited(plan, psu, person) : plan.take() > 0;
}

v1::Person Changed(const v1::Plan& plan, const PsuPeople& psu, const Recorded& known,
                   const PersonChange& change) {
  v1::Person person = known.person;
  person.set_psu(change.psu);
  person.set_id(change.new_id.empty() ? change.id : change.new_id);
  person.set_withdrawn(change.kind == PersonChange::Kind::kRemove);
  for (const auto& value : change.values) FindPersonField(value.first)->set(person, value.second);
  if (change.kind != PersonChange::Kind::kRemove) FollowEligibility(plan, known, change, person);
  ChangeSpecimens(change, person);
  const bool has_specimen = !person.specimen().empty() || !person.more_specimens().empty();
  const bool touched = change.values.contains("specimen") || !change.add_specimens.empty() ||
                       !change.drop_specimens.empty();
  // A new specimen is pending, and one that is taken away no longer is.
  if (touched && !change.values.contains("test") && person.test() <= v1::TEST_PENDING &&
      (has_specimen || !known.specimens().empty()))
    person.set_test(has_specimen ? v1::TEST_PENDING : v1::TEST_NOT_COLLECTED);
  const bool adding = change.kind == PersonChange::Kind::kAdd;
  if (!change.values.contains("took_part") && person.participation() == v1::PARTICIPATION_LISTED &&
      (HasResult(person) || (adding && !AwaitsDraw(plan, psu, person) && !person.ineligible()))) {
    person.set_participation(v1::PARTICIPATION_TOOK_PART);
  }
  FollowChoice(known, change, person);
  return person;
}

// A field counts as entered if it changes, or if it is in conflict and `settles` names it.
v1::Event EditEvent(const Recorded& known, v1::Person person,
                    absl::FunctionRef<bool(const char* key)> settles) {
  v1::Event event;
  v1::PersonEdit& edit = *event.mutable_edit();
  for (const PersonField& field : PersonFields()) {
    if (field.get(person) != field.get(known.person) ||
        (InConflict(known, field.key) && settles(field.key)))
      edit.add_fields(field.number);
  }
  person.mutable_supersedes()->Assign(known.hashes.begin(), known.hashes.end());
  *event.mutable_person() = std::move(person);
  return event;
}

absl::Status NotSampled(const v1::Person& person) {
  return MakeError(messages::kNotSampled, {{"person", person.id()}, {"psu", person.psu()}});
}

// A household that this tablet has not heard of, or whose draw it has not, blocks nothing.
absl::Status CheckAgainstHouseholds(const v1::Plan& plan, const PsuPeople& psu,
                                    const Recorded& known, const v1::Person& person) {
  const PsuHouseholds& households = psu.households;
  const v1::Person& was = known.person;
  const bool same = was.psu() == person.psu() && was.household() == person.household();
  if (known.invited && plan.households().one_person() && same && was.id() != person.id()) {
    return MakeError(messages::kIdWasDrawn, {{"person", was.id()}});
  }
  const ListedHousehold* home = households.Find(person.household());
  if (home == nullptr || person.participation() != v1::PARTICIPATION_TOOK_PART ||
      (same && was.participation() == v1::PARTICIPATION_TOOK_PART) || IsInvited(plan, psu, person))
    return absl::OkStatus();
  if (plan.households().one_person() && !households.members.contains(person.household())) {
    return MakeError(messages::kMemberNotDrawn, {{"household", person.household()}});
  }
  const uint32_t segment = households.SegmentOf(home->household);
  if (plan.households().take() > 0 && households.drawn_segments.contains(segment) &&
      !households.samples.contains(segment) &&
      households.MemberChance(plan.households(), person) > 0)
    return absl::OkStatus();
  return NotSampled(person);
}

// Only what the change brings in is checked, so that an old clash never blocks its own mending.
absl::Status CheckAgainstOthers(const Results& results, const PeopleIndex& index,
                                const Recorded& known, const v1::Person& person) {
  std::vector<std::string> fresh = Recorded{person, {}, {}}.specimens();
  for (const std::string& label : known.specimens()) std::erase(fresh, label);
  for (const std::string& label : fresh) {
    const std::string* owner = index.OwnerOf(label);
    if (owner == nullptr) continue;
    return MakeError(messages::kDuplicateSpecimen, {{"specimen", label}, {"person", *owner}});
  }
  const auto& sample = results.PeopleAt(person.psu()).sample;
  const auto sampled = [&](const std::string& id) {
    return std::binary_search(sample->selected().begin(), sample->selected().end(), id);
  };
  if (!sample || sampled(person.id())) return absl::OkStatus();
  const bool same_psu = known.person.psu() == person.psu();
  if (same_psu && sampled(known.person.id())) {
    return MakeError(messages::kIdWasDrawn, {{"person", known.person.id()}});
  }
  if (person.participation() != v1::PARTICIPATION_TOOK_PART ||
      (same_psu && known.person.participation() == v1::PARTICIPATION_TOOK_PART))
    return absl::OkStatus();
  return NotSampled(person);
}

absl::StatusOr<std::vector<v1::Event>> Separate(const Recorded& known, const PersonChange& change) {
  if (*change.version >= known.versions.size()) {
    return MakeError(messages::kNoConflict,
                     {{"person", change.id}, {"version", *change.version + 1}});
  }
  const PersonVersion& version = known.versions[*change.version];
  v1::Person rest = version.rest;
  rest.set_psu(known.person.psu());
  rest.set_id(known.person.id());
  std::vector<v1::Event> events = {EditEvent(known, rest, [](const char*) { return true; }), {}};
  v1::Person& other = *events[1].mutable_person() = version.person;
  other.set_psu(known.person.psu());
  other.set_id(change.new_id);
  return events;
}

}  // namespace

absl::StatusOr<PersonChange> ReadPersonChange(Arguments& arguments) {
  PersonChange change;
  if (arguments.Flag("edit")) change.kind = PersonChange::Kind::kEdit;
  if (arguments.Flag("remove")) change.kind = PersonChange::Kind::kRemove;
  change.psu = arguments.Text("psu");
  change.id = arguments.Text("id");
  for (const PersonField& field : PersonFields()) {
    if (field.group == PersonField::Group::kIdentity) continue;
    if (std::optional<std::string> value = ReadField(field, arguments))
      change.values[field.key] = *std::move(value);
  }
  for (const std::string& key : arguments.TextList("clear")) {
    const PersonField* field = FindPersonField(key);
    if (field == nullptr || field->group == PersonField::Group::kIdentity)
      return Invalid("a person has no field \"", key, "\" that can be cleared");
    if (!change.values.emplace(key, field->blank()).second)
      return Invalid("either give ", key, " or clear it");
  }
  change.add_specimens = arguments.TextList("add_specimens");
  change.drop_specimens = arguments.TextList("drop_specimens");
  change.new_id = arguments.OptionalText("new_id").value_or("");
  if (!change.new_id.empty() && change.kind != PersonChange::Kind::kEdit)
    return Invalid("only an edit can give a person a new id; add --edit");
  change.accepts_shown = change.values.empty() && change.add_specimens.empty() &&
                         change.drop_specimens.empty() && change.new_id.empty();
  return change;
}

absl::StatusOr<PersonChange> ReadSettlement(Arguments& arguments) {
  PersonChange change = {PersonChange::Kind::kEdit, arguments.Text("psu"), arguments.Text("id")};
  const std::optional<std::string> key = arguments.OptionalText("field");
  const std::optional<std::string> value = arguments.OptionalText("value");
  const std::optional<uint64_t> version = arguments.OptionalCount("version");
  change.new_id = arguments.OptionalText("new_id").value_or("");
  if (const auto label = arguments.OptionalText("drop_specimen")) change.drop_specimens = {*label};
  const bool renames = !change.new_id.empty();
  if ((key ? 1 : 0) + (renames ? 1 : 0) + change.drop_specimens.size() != 1 ||
      key.has_value() != value.has_value() || (version && (!renames || *version == 0))) {
    return MakeError(messages::kNoSettlement);
  }
  if (version) change.version = static_cast<size_t>(std::min<uint64_t>(*version, INT32_MAX) - 1);
  if (!key) return change;
  const PersonField* field = FindPersonField(*key);
  if (*key == "removed" && (*value == "yes" || *value == "no")) {
    if (*value == "yes") change.kind = PersonChange::Kind::kRemove;
  } else if (field == nullptr || !field->Accepts(*value)) {
    return MakeError(messages::kBadFieldValue, {{"field", *key}, {"value", *value}});
  } else {
    change.values[*key] = *value;
  }
  return change;
}

absl::StatusOr<std::vector<v1::Event>> ComposePersonEvents(const v1::Plan& plan,
                                                           const Results& results,
                                                           const PeopleIndex& index,
                                                           const PersonChange& change) {
  if (plan.clusters().people())
    return Refused("each unit of this survey is a person; record them with `close`");
  if (plan.recording() == v1::RECORDING_COUNTS) return MakeError(messages::kCountsOnly);
  const bool adding = change.kind == PersonChange::Kind::kAdd;
  const PsuPeople& psu = results.PeopleAt(change.psu);
  const Recorded nobody;
  const Recorded* known = adding ? &nobody : FindPerson(results, index, change.psu, change.id);
  // Someone who is filed under a PSU that is no stop can be moved or removed.
  if (known == nullptr) known = FindMisfiled(results, change.psu, change.id);
  if (known == nullptr) {
    return MakeError(messages::kUnknownPerson, {{"person", change.id}});
  }
  if (adding || !change.new_id.empty())
    RETURN_IF_ERROR(
        CheckIdIsFree(FindPerson(results, index, change.psu, adding ? change.id : change.new_id)));

  std::vector<v1::Event> events(1);
  if (change.version) {
    ASSIGN_OR_RETURN(events, Separate(*known, change));
  } else if (v1::Person person = Changed(plan, psu, *known, change); adding) {
    *events[0].mutable_person() = std::move(person);
  } else {
    events[0] = EditEvent(*known, std::move(person), [&](const char* key) {
      return change.accepts_shown || change.values.contains(key);
    });
  }
  const v1::Person& person = events[0].person();
  if (person.ineligible() && person.participation() == v1::PARTICIPATION_TOOK_PART &&
      IsRuledIneligible(plan, person)) {
    return MakeError(
        messages::kRuledIneligible,
        {{"person", person.id()}, {"eligible", EligibilityText(*ViewEligibility(plan))}});
  }
  if (!person.household().empty()) RETURN_IF_ERROR(NeedHouseholds(plan));
  for (const v1::Event& event : events)
    RETURN_IF_ERROR(CheckPerson(event.person(), plan.check_digit()));
  if (!change.version && !person.withdrawn()) {
    RETURN_IF_ERROR(CheckAgainstOthers(results, index, *known, person));
    if (plan.has_households()) RETURN_IF_ERROR(CheckAgainstHouseholds(plan, psu, *known, person));
  }
  if (!adding) FollowPerson(results, known->person, v1::Person(person), events);
  return events;
}

}  // namespace caravan
