#include "engine/journal/households/household_progress.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr WarningKind kHouseholdConflict = {
    "household_conflict",
    "PSU {psu}: two tablets differ on household {household}, or gave its id to two. Choose a "
    "version, or give one a new id",
    Audience::kCoordinator};
constexpr WarningKind kOutsideSegments = {
    "outside_segments",
    "PSU {psu}: {count|household} listed in no drawn segment, with no chance in the sample",
    Audience::kCoordinator};
constexpr WarningKind kHouseholdsListedLate = {
    "households_listed_late",
    "PSU {psu}: {count|household} listed after the draw, with no chance in it",
    Audience::kCoordinator};
constexpr WarningKind kMembersListedLate = {
    "members_listed_late",
    "PSU {psu}: {count|household} had more eligible members listed after one was drawn, and those "
    "had no chance",
    Audience::kCoordinator};
constexpr WarningKind kWithoutHousehold = {
    "without_household",
    "PSU {psu}: {count} of its people are in no listed household, and have weight zero until they "
    "are",
    Audience::kCoordinator};

HouseholdState StateOf(const v1::HouseholdPlan& plan, const PsuHouseholds& households,
                       const HouseholdProgress& one) {
  using State = HouseholdState;
  const v1::Household& household = one.listed->household;
  if (!one.chance) {
    const uint32_t segment = households.SegmentOf(household);
    return households.drawn_segments.contains(segment) && !households.samples.contains(segment)
               ? State::kListed
               : State::kNotDrawn;
  }
  const auto any = [&](v1::Participation participation) {
    return std::any_of(one.members.begin(), one.members.end(), [&](const Recorded* member) {
      return member->invited && member->person.participation() == participation;
    });
  };
  if (one.took_part == 0 && household.outcome() == v1::OUTCOME_REFUSED) return State::kRefused;
  if (one.took_part == 0 && household.outcome() == v1::OUTCOME_VACANT) return State::kVacant;
  const bool away = household.outcome() == v1::OUTCOME_NOBODY_HOME;
  if (one.members.empty() && household.outcome() != v1::OUTCOME_ANSWERED)
    return away ? State::kRevisit : State::kToVisit;
  if (plan.one_person() && one.eligible > 0 && !households.members.contains(household.id()))
    return State::kToDraw;
  if (any(v1::PARTICIPATION_LISTED)) return away ? State::kRevisit : State::kInProgress;
  return any(v1::PARTICIPATION_ABSENT) ? State::kRevisit : State::kDone;
}

}  // namespace

bool HouseholdProgress::answered() const { return invited > 0 || state == HouseholdState::kDone; }

std::vector<HouseholdProgress> ProgressOfHouseholds(const v1::HouseholdPlan& plan,
                                                    const PsuPeople& psu) {
  const PsuHouseholds& households = psu.households;
  std::vector<HouseholdProgress> all;
  all.reserve(households.list.size());
  for (const ListedHousehold& listed : households.list)
    all.push_back({&listed, households.ChanceOf(plan, listed.household)});
  for (const Recorded& recorded : psu.people) {
    const ListedHousehold* listed = households.Find(recorded.person.household());
    if (listed == nullptr) continue;
    HouseholdProgress& one = all[static_cast<size_t>(listed - households.list.data())];
    one.members.push_back(&recorded);
    one.eligible += recorded.person.ineligible() ? 0 : 1;
    one.invited += recorded.invited ? 1 : 0;
    one.took_part += recorded.counts() ? 1 : 0;
  }
  for (HouseholdProgress& one : all) one.state = StateOf(plan, households, one);
  return all;
}

void HouseholdTally::Add(const std::vector<HouseholdProgress>& households) {
  listed += households.size();
  for (const HouseholdProgress& one : households) {
    if (!one.chance) continue;
    ++drawn;
    uint64_t* count = &left;
    if (one.state == HouseholdState::kDone) count = &done;
    if (one.state == HouseholdState::kRevisit) count = &revisit;
    if (one.state == HouseholdState::kRefused) count = &refused;
    if (one.state == HouseholdState::kVacant) count = &vacant;
    ++*count;
  }
}

std::string HouseholdTallyText(const HouseholdTally& tally) {
  return absl::StrCat(Counted(static_cast<int64_t>(tally.listed), "household"), " listed, ",
                      tally.drawn, " in the sample; ", tally.done, " done, ", tally.left, " left, ",
                      tally.revisit, " for a second visit, ", tally.refused, " refused, ",
                      tally.vacant, " vacant");
}

void CheckHouseholds(const v1::HouseholdPlan& plan, const std::string& id, const PsuPeople& psu,
                     Warnings& warnings) {
  const PsuHouseholds& households = psu.households;
  uint64_t outside = 0;
  uint64_t grown = 0;
  uint64_t housed = 0;
  for (const HouseholdProgress& one : ProgressOfHouseholds(plan, psu)) {
    const v1::Household& household = one.listed->household;
    if (!one.listed->versions.empty())
      warnings.push_back({&kHouseholdConflict, {{"psu", id}, {"household", household.id()}}});
    const uint32_t segment = households.SegmentOf(household);
    outside += one.chance || households.drawn_segments.contains(segment) ? 0 : 1;
    const auto member = households.members.find(household.id());
    grown += member != households.members.end() && one.eligible > member->second.listed() ? 1 : 0;
    housed += one.members.size();
  }
  uint64_t late = 0;
  for (const auto& sample : households.samples)
    late += std::max(households.ListedIn(sample.first), sample.second.listed()) -
            sample.second.listed();
  const auto tell = [&](const WarningKind& kind, uint64_t count) {
    if (count > 0) warnings.push_back({&kind, {{"psu", id}, {"count", count}}});
  };
  tell(kOutsideSegments, outside);
  tell(kHouseholdsListedLate, late);
  tell(kMembersListedLate, grown);
  tell(kWithoutHousehold, psu.people.size() - housed);
}

}  // namespace caravan
