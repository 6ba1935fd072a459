#include "engine/journal/people/people_rules.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/journal/households/household_progress.h"
#include "engine/journal/people/test_history.h"

namespace caravan {
namespace {

constexpr WarningKind kListedLate = {
    "listed_late",
    "PSU {psu}: {count} people were listed after its sample was drawn, and had no chance in it",
    Audience::kCoordinator};
constexpr WarningKind kOutsideSample = {
    "outside_sample",
    "PSU {psu}: {count} people outside its sample took part; they have weight zero",
    Audience::kCoordinator};
constexpr WarningKind kLabOverridesPositive = {
    "laboratory_overrides_positive",
    "PSU {psu}: the team found person {person} positive and the laboratory did not; the "
    "laboratory's result holds",
    Audience::kCoordinator};
constexpr WarningKind kCountsOverPeople = {
    "counts_over_people", "PSU {psu}: its counts are used, and not its {count} recorded people",
    Audience::kCoordinator};
constexpr WarningKind kFewerThanAtClose = {
    "fewer_than_at_close",
    "PSU {psu}: it was closed with {closed} people examined, and {now} count now",
    Audience::kCoordinator};

}  // namespace

bool IsInvited(const v1::Plan& plan, const PsuPeople& psu, const v1::Person& person) {
  if (plan.has_households()) {
    const ListedHousehold* home = psu.households.Find(person.household());
    return home != nullptr && psu.households.ChanceOf(plan.households(), home->household) &&
           psu.households.MemberChance(plan.households(), person) > 0;
  }
  return !person.ineligible() &&
         (!psu.sample || std::binary_search(psu.sample->selected().begin(),
                                            psu.sample->selected().end(), person.id()));
}

void CheckSample(const v1::Plan& plan, const std::string& id, const PsuPeople& psu,
                 Warnings& warnings) {
  if (plan.has_households()) {
    CheckHouseholds(plan.households(), id, psu, warnings);
  } else if (!psu.sample) {
    return;
  }
  uint64_t eligible = 0;
  uint64_t uninvited = 0;
  for (const Recorded& recorded : psu.people) {
    if (recorded.person.ineligible()) continue;
    ++eligible;
    uninvited +=
        !recorded.invited && recorded.person.participation() == v1::PARTICIPATION_TOOK_PART ? 1 : 0;
  }
  if (psu.sample && eligible > psu.sample->listed())
    warnings.push_back({&kListedLate, {{"psu", id}, {"count", eligible - psu.sample->listed()}}});
  if (uninvited > 0) warnings.push_back({&kOutsideSample, {{"psu", id}, {"count", uninvited}}});
}

void ConcludePerson(v1::Test field_test, const std::vector<std::string>& specimens,
                    const v1::CaseDefinition& definition, Recorded& recorded, Warnings& warnings) {
  recorded.concluded = ConcludeTest(field_test, specimens, recorded.history, definition);
  if (recorded.history.empty()) return;
  const bool definite = HasDefiniteResult(recorded.history);
  if (definite || !IsDefinite(field_test)) recorded.lab = recorded.concluded;
  if (definite && field_test == v1::TEST_POSITIVE && recorded.test() == v1::TEST_NEGATIVE) {
    warnings.push_back({&kLabOverridesPositive,
                        {{"psu", recorded.person.psu()}, {"person", recorded.person.id()}}});
  }
}

void FollowPeople(const PsuPeople& people, StopResult& stop, Warnings& warnings) {
  const std::string& psu = stop.decision.psu();
  const v1::Close& close = stop.in_force().event.decision().close();
  if (!close.from_people() || (stop.derived && stop.source != Source::kPeople)) {
    if (!people.people.empty())
      warnings.push_back({&kCountsOverPeople, {{"psu", psu}, {"count", people.people.size()}}});
    return;
  }
  const v1::Counts counts = AddUp(people).counts;
  if (counts.examined() < close.counts().examined()) {
    warnings.push_back(
        {&kFewerThanAtClose,
         {{"psu", psu}, {"closed", close.counts().examined()}, {"now", counts.examined()}}});
  }
  if (counts.examined() == 0) return;
  stop.source = Source::kPeople;
  stop.derived = counts;
}

std::string SpecimenSubject(const std::string& label) { return "specimen " + label; }

std::string PersonSubject(const std::string& psu, const std::string& id) {
  return absl::StrCat("person ", id, " of PSU ", psu);
}

}  // namespace caravan
