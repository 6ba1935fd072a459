#include "engine/journal/forms/answer_edits.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/journal/forms/messages.h"
#include "engine/journal/people/person_edits.h"

namespace caravan {
namespace {

constexpr WarningKind kAnswersDisagree = {
    "answers_disagree",
    "PSU {psu}: form {form} was filled more than once, with different answers, for {subjects}. "
    "Where they differ, neither counts until the team opens the form and saves it",
    Audience::kCoordinator};
constexpr WarningKind kAnswersOfNobody = {
    "answers_of_nobody",
    "PSU {psu}: form {form} was filled for {subjects}, whom no record has. Bring the team's "
    "tablets together, or correct the id in the form",
    Audience::kCoordinator};

v1::Event AnswersEvent(const AnswerBook::Key& key, const std::vector<FilledForm>& replaced) {
  v1::Event event;
  v1::Answers& answers = *event.mutable_answers();
  answers.set_psu(std::get<0>(key));
  answers.set_subject(std::get<1>(key));
  answers.set_form(std::get<2>(key));
  for (const FilledForm& one : replaced) answers.add_supersedes(one.hash);
  return event;
}

// What those answers feed, by the field's key.
std::map<std::string, std::string> FedBy(const FormLibrary& forms, const v1::Answers& answers) {
  std::map<std::string, std::string> fed;
  const FormVersion* version = forms.Find(answers.form_hash());
  if (version == nullptr) return fed;
  const v1::AnswerValues values = ValuesOf(version->form, answers);
  for (const v1::AnswerValues::Entry& entry : values.entries()) {
    const std::string& key = version->form.questions(static_cast<int>(entry.question())).feeds();
    if (!key.empty() && !entry.value().empty()) fed[key] = entry.value();
  }
  return fed;
}

// The screening by the person's other forms: positive if any says so.
std::string ScreeningElsewhere(const Results& results, const v1::Answers& answers) {
  std::string screening;
  for (const FormVersion* other : results.forms.Current()) {
    if (other->form.id() == answers.form()) continue;
    for (const FilledForm& one :
         results.answers.Find({answers.psu(), answers.subject(), other->form.id()})) {
      const std::string fed = FedBy(results.forms, one.answers)["screening"];
      if (screening != "positive" && !fed.empty()) screening = fed;
    }
  }
  return screening;
}

// A positive screening is lowered only by the form that raised it, and only if no other has one.
void CombineScreening(const std::string& elsewhere, bool was_positive, const v1::Person& person,
                      std::map<std::string, std::string>& fed) {
  const auto own = fed.find("screening");
  if (own == fed.end() || own->second == "positive") return;
  if (person.screening() == v1::SCREENING_POSITIVE && !was_positive) {
    fed.erase(own);
  } else if (elsewhere == "positive" || (own->second == "not_done" && !elsewhere.empty())) {
    own->second = elsewhere;
  }
}

// Only an answer that has changed feeds its field, so that saving a form again does not undo a
// correction of the person. One that is taken away clears what it fed.
absl::StatusOr<std::map<std::string, std::string>> FieldsToSet(
    const Results& results, const v1::Answers& answers, const std::vector<FilledForm>& replaced,
    const Recorded* known) {
  std::map<std::string, std::string> fed = FedBy(results.forms, answers);
  for (const auto& entry : fed) {
    const PersonField* field = FindFedField(entry.first);
    if (field != nullptr && field->Accepts(entry.second)) continue;
    return MakeError(messages::kBadFeed, {{"given", entry.second}, {"field", entry.first}});
  }
  if (known == nullptr) return fed;
  bool was_positive = false;
  for (const FilledForm& one : replaced) {
    for (const auto& before : FedBy(results.forms, one.answers)) {
      const PersonField* field = FindFedField(before.first);
      if (field == nullptr) continue;
      was_positive |= before.first == "screening" && before.second == "positive";
      const auto now = fed.find(before.first);
      if (now == fed.end()) {
        if (field->get(known->person) == before.second) fed[before.first] = field->blank();
      } else if (replaced.size() == 1 && now->second == before.second) {
        fed.erase(now);
      }
    }
  }
  CombineScreening(ScreeningElsewhere(results, answers), was_positive, known->person, fed);
  return fed;
}

}  // namespace

const PersonField* FindFedField(const std::string& key) {
  const PersonField* field = FindPersonField(key);
  return field == nullptr || field->group == PersonField::Group::kIdentity || key == "household"
             ? nullptr
             : field;
}

absl::StatusOr<std::vector<v1::Event>> ComposeAnswerEvents(
    const v1::Plan& plan, const Results& results, const PeopleIndex& index,
    const FormVersion& version, const std::string& psu, const std::string& subject,
    const std::vector<std::string>& texts) {
  const v1::Form& form = version.form;
  v1::Person named;
  named.set_id(subject);
  RETURN_IF_ERROR(CheckPerson(named, plan.check_digit() && !form.of_households()));
  const Recorded* known = PersonIn(results, psu, subject);
  if (const std::string* other = index.PsuOf(subject);
      other != nullptr && known == nullptr && !form.of_households()) {
    return MakeError(messages::kOtherPsu, {{"person", subject}, {"psu", *other}});
  }
  ASSIGN_OR_RETURN(const v1::AnswerValues values, ParseAnswers(form, texts));
  const AnswerBook::Key key = {psu, subject, form.id()};
  const std::vector<FilledForm>& replaced = results.answers.Find(key);
  std::vector<v1::Event> events = {AnswersEvent(key, replaced)};
  events[0].mutable_answers()->set_form_hash(version.hash);
  events[0].mutable_answers()->set_values(values.SerializeAsString());
  if (form.of_households()) return events;

  PersonChange change = {known == nullptr ? PersonChange::Kind::kAdd : PersonChange::Kind::kEdit,
                         psu, subject};
  ASSIGN_OR_RETURN(change.values, FieldsToSet(results, events[0].answers(), replaced, known));
  if (change.values.empty()) return events;
  ASSIGN_OR_RETURN(std::vector<v1::Event> fed, ComposePersonEvents(plan, results, index, change));
  v1::Event& person = events.emplace_back(std::move(fed[0]));
  person.set_from_answers(true);
  if (known == nullptr) return events;
  // A second positive is entered too, so that it outlasts a correction of the first.
  if (known->person.screening() == v1::SCREENING_POSITIVE &&
      change.values["screening"] == "positive")
    person.mutable_edit()->add_fields(v1::Person::kScreeningFieldNumber);
  if (person.edit().fields().empty()) events.pop_back();
  return events;
}

absl::StatusOr<v1::Event> ComposeWithdrawal(const Results& results, const AnswerBook::Key& key) {
  const std::vector<FilledForm>& filled = results.answers.Find(key);
  if (filled.empty()) {
    return MakeError(messages::kNotFilled, {{"form", std::get<2>(key)}, {"id", std::get<1>(key)}});
  }
  v1::Event event = AnswersEvent(key, filled);
  event.mutable_answers()->set_withdrawn(true);
  return event;
}

void FollowPerson(const Results& results, const v1::Person& before, const v1::Person& after,
                  std::vector<v1::Event>& events) {
  if (before.psu() == after.psu() && before.id() == after.id() && !after.withdrawn()) return;
  for (const FormVersion* version : results.forms.Current()) {
    const std::string& form = version->form.id();
    if (version->form.of_households()) continue;
    for (const FilledForm& one : results.answers.Find({before.psu(), before.id(), form})) {
      v1::Answers& moved =
          *events.emplace_back(AnswersEvent({after.psu(), after.id(), form}, {one}))
               .mutable_answers();
      moved.set_withdrawn(after.withdrawn());
      moved.set_form_hash(one.answers.form_hash());
      if (!after.withdrawn()) moved.set_values(one.answers.values());
    }
  }
}

const Recorded* PersonIn(const Results& results, const std::string& psu, const std::string& id) {
  const std::vector<Recorded>& people = results.PeopleAt(psu).people;
  const size_t rank = RankOfId(people, id);
  return rank < people.size() && people[rank].person.id() == id ? &people[rank] : nullptr;
}

bool HasSubject(const Results& results, const v1::Form& form, const std::string& psu,
                const std::string& id) {
  if (!form.of_households()) return PersonIn(results, psu, id) != nullptr;
  return results.PeopleAt(psu).households.Find(id) != nullptr;
}

std::vector<std::string> InvitedSubjects(const v1::Plan& plan, const Results& results,
                                         const v1::Form& form, const std::string& psu) {
  std::vector<std::string> ids;
  if (form.of_households()) {
    const PsuHouseholds& households = results.PeopleAt(psu).households;
    for (const ListedHousehold& listed : households.list) {
      const v1::Household& household = listed.household;
      if (households.ChanceOf(plan.households(), household) &&
          household.outcome() != v1::OUTCOME_VACANT && household.outcome() != v1::OUTCOME_REFUSED)
        ids.push_back(household.id());
    }
    return ids;
  }
  for (const Recorded& recorded : results.PeopleAt(psu).people) {
    if (recorded.invited && recorded.person.participation() <= v1::PARTICIPATION_TOOK_PART)
      ids.push_back(recorded.person.id());
  }
  return ids;
}

Warnings DoubtAnswers(const Results& results, const std::string& psu) {
  constexpr size_t kMostNamed = 10;
  std::map<std::tuple<std::string, std::string, bool>, std::vector<std::string>> doubted;
  const auto& all = results.answers.all();
  for (auto entry = all.lower_bound({psu, "", ""}); entry != all.end(); ++entry) {
    const v1::Answers& answers = entry->second[0].answers;
    if (!psu.empty() && answers.psu() != psu) break;
    const FormVersion* version = results.forms.Latest(answers.form());
    const bool nobody =
        version != nullptr && !HasSubject(results, version->form, answers.psu(), answers.subject());
    if (nobody || Disagree(entry->second))
      doubted[{answers.psu(), answers.form(), nobody}].push_back(answers.subject());
  }
  Warnings warnings;
  for (auto& entry : doubted) {
    std::vector<std::string>& subjects = entry.second;
    const size_t count = subjects.size();
    subjects.resize(std::min(count, kMostNamed));
    if (count > kMostNamed) subjects.push_back(absl::StrCat("+", count - kMostNamed));
    warnings.push_back({std::get<2>(entry.first) ? &kAnswersOfNobody : &kAnswersDisagree,
                        {{"psu", std::get<0>(entry.first)},
                         {"form", std::get<1>(entry.first)},
                         {"subjects", absl::StrJoin(subjects, ", ")}}});
  }
  return warnings;
}

}  // namespace caravan
