#include "engine/journal/people/person_fields.h"

#include <algorithm>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/journal/people/people.h"
#include "engine/journal/sync/limits.h"

namespace caravan {
namespace {

template <typename Enum>
Enum EnumOfWord(std::span<const char* const> words, const std::string& word) {
  return static_cast<Enum>(std::find(words.begin(), words.end(), word) - words.begin());
}

// One that is too large stays too large, for CheckPerson() to refuse.
void SetAge(v1::Person& person, const std::string& text) {
  uint64_t years = 0;
  if (absl::SimpleAtoi(text, &years)) {
    person.set_age(static_cast<uint32_t>(std::min<uint64_t>(years, kMaxAge + 1)));
  } else {
    person.clear_age();
  }
}

}  // namespace

std::span<const PersonField> PersonFields() {
  using Kind = PersonField::Kind;
  using Group = PersonField::Group;
  using Person = v1::Person;
  using Text = std::string;
  // clang-format off
  static const std::vector<PersonField> kFields = {
      {Person::kPsuFieldNumber, "psu", Kind::kText, Group::kIdentity, {}, "The PSU's id",
       [](const Person& p) { return p.psu(); },
       [](Person& p, const Text& text) { p.set_psu(text); }},
      {Person::kIdFieldNumber, "id", Kind::kText, Group::kIdentity, {},
       "A code that nobody else in the survey has",
       [](const Person& p) { return p.id(); },
       [](Person& p, const Text& text) { p.set_id(text); }},
      {Person::kSexFieldNumber, "sex", Kind::kWord, Group::kAbout, kSexNames,
       "female, male or unknown",
       [](const Person& p) { return Text(kSexNames[p.sex()]); },
       [](Person& p, const Text& text) { p.set_sex(EnumOfWord<v1::Sex>(kSexNames, text)); }},
      {Person::kAgeFieldNumber, "age", Kind::kCount, Group::kAbout, {}, "In years",
       [](const Person& p) { return p.has_age() ? absl::StrCat(p.age()) : Text(); },
       SetAge},
      {Person::kIneligibleFieldNumber, "eligible", Kind::kFlag, Group::kAbout, {},
       "Part of the survey's population (the default); the others are only counted",
       [](const Person& p) { return Text(p.ineligible() ? "no" : "yes"); },
       [](Person& p, const Text& text) { p.set_ineligible(text == "no"); }},
      {Person::kParticipationFieldNumber, "took_part", Kind::kWord, Group::kAbout,
       kParticipationNames, "yes, absent, refused, too_ill, other or not_yet",
       [](const Person& p) { return Text(kParticipationNames[p.participation()]); },
       [](Person& p, const Text& text) {
         p.set_participation(EnumOfWord<v1::Participation>(kParticipationNames, text));
       }},
      {Person::kScreeningFieldNumber, "screening", Kind::kWord, Group::kResult, kScreeningNames,
       "positive, negative or not_done",
       [](const Person& p) { return Text(kScreeningNames[p.screening()]); },
       [](Person& p, const Text& text) {
         p.set_screening(EnumOfWord<v1::Screening>(kScreeningNames, text));
       }},
      {Person::kSpecimenFieldNumber, "specimen", Kind::kText, Group::kResult, {},
       "The specimen's label",
       [](const Person& p) { return p.specimen(); },
       [](Person& p, const Text& text) { p.set_specimen(text); }},
      {Person::kTestFieldNumber, "test", Kind::kWord, Group::kResult, kTestNames,
       "The test's result: positive, negative, pending or not_collected",
       [](const Person& p) { return Text(kTestNames[p.test()]); },
       [](Person& p, const Text& text) { p.set_test(EnumOfWord<v1::Test>(kTestNames, text)); }},
      {Person::kHouseholdFieldNumber, "household", Kind::kText, Group::kAbout, {},
       "The household's id, where the survey lists households",
       [](const Person& p) { return p.household(); },
       [](Person& p, const Text& text) { p.set_household(text); }},
  };
  // clang-format on
  return kFields;
}

const PersonField* FindPersonField(const std::string& key) {
  for (const PersonField& field : PersonFields()) {
    if (key == field.key) return &field;
  }
  return nullptr;
}

bool PersonField::Accepts(const std::string& text) const {
  uint64_t count = 0;
  switch (kind) {
    case Kind::kCount:
      return text.empty() || absl::SimpleAtoi(text, &count);
    case Kind::kWord:
      return std::find(words.begin(), words.end(), text) != words.end();
    case Kind::kFlag:
      return text == "yes" || text == "no";
    case Kind::kText:
      break;
  }
  return true;
}

Json PersonField::ToJson(const std::string& text) const {
  if (kind == Kind::kFlag) return text == "yes";
  if (kind != Kind::kCount) return text;
  uint64_t count = 0;
  return absl::SimpleAtoi(text, &count) ? Json(count) : Json();
}

bool HasResult(const v1::Person& person) {
  const std::span<const PersonField> fields = PersonFields();
  return !person.more_specimens().empty() ||
         std::any_of(fields.begin(), fields.end(), [&](const PersonField& field) {
           return field.group == PersonField::Group::kResult && field.get(person) != field.blank();
         });
}

}  // namespace caravan
