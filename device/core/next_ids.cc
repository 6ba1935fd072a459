#include "device/core/next_ids.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "device/core/field_work.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

bool EndsInNumber(const std::string& id) { return !id.empty() && absl::ascii_isdigit(id.back()); }

// "A099" gives "A100", and "9" gives "10".
void CountOn(std::string& id) {
  size_t at = id.size();
  for (; at > 0 && id[at - 1] == '9'; --at) id[at - 1] = '0';
  if (at > 0 && absl::ascii_isdigit(id[at - 1])) {
    ++id[at - 1];
  } else {
    id.insert(at, "1");
  }
}

std::string WithCheckDigit(const std::string& stem) {
  std::string id = stem + "0";
  while (!LuhnHolds(id) && id.back() < '9') ++id.back();
  return id;
}

// Empty if it would be too long.
std::string FirstFreeAfter(std::string stem, bool check_digit,
                           absl::FunctionRef<bool(const std::string&)> taken) {
  while (true) {
    CountOn(stem);
    std::string id = check_digit ? WithCheckDigit(stem) : stem;
    if (id.size() > kMaxPersonIdBytes) return "";
    if (!taken(id)) return id;
  }
}

// A long id of a PSU gives way to its place in the plan.
std::string NumberZero(const TeamPlan& plan, const std::string& psu, const Member& self) {
  const std::optional<PsuIndex> at = plan.Locate(psu);
  std::string place = psu;
  if (psu.size() > 24 && at) {
    const TeamLeg& leg = plan.legs[at->leg];
    place = leg.wave > 0 ? absl::StrCat("0.", leg.drawn(at->psu)->frame_number() + 1)
                         : absl::StrCat(leg.index + 1, ".", at->psu + 1);
  }
  return absl::StrCat(place, "-", TabletLetter(self), "000");
}

bool IsNamedAfterHousehold(const std::vector<Recorded>& people, const std::string& id) {
  const size_t rank = RankOfId(people, id);
  if (rank == people.size() || people[rank].person.id() != id) return true;
  const std::string& household = people[rank].person.household();
  return !household.empty() && absl::StartsWith(id, household);
}

}  // namespace

NextIds NextIdsOf(const TeamJournal& journal, const Member& self, const KeptFold& fold,
                  const std::string& psu, const std::string& household) {
  const v1::Plan& plan = *journal.plan().plan;
  const PsuPeople& people = fold.results().PeopleAt(psu);
  const Activity own = fold.ActivityOf(self.key(), psu);
  const std::string zero = NumberZero(journal.plan(), psu, self);

  std::string stem = own.last_person;
  if (plan.check_digit() && EndsInNumber(stem)) stem.pop_back();
  if (!household.empty() &&
      (!EndsInNumber(stem) || IsNamedAfterHousehold(people.people, own.last_person))) {
    stem = household + "-0";
  } else if (!EndsInNumber(stem)) {
    stem = zero;
  }
  NextIds next;
  next.person = FirstFreeAfter(stem, plan.check_digit(), [&](const std::string& id) {
    return fold.index().PsuOf(id) != nullptr ||
           std::count(people.former_ids.begin(), people.former_ids.end(), id) > 0;
  });
  if (!plan.has_households()) return next;
  next.household =
      FirstFreeAfter(EndsInNumber(own.last_household) ? own.last_household : zero, false,
                     [&](const std::string& id) { return fold.HadHousehold(id); });
  return next;
}

absl::StatusOr<NextIds> NextIdsView(TabletStore& store, const std::string& psu,
                                    const std::string& household) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  ASSIGN_OR_RETURN(const Member* const self, Writer(store, *journal));
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  return NextIdsOf(*journal, *self, *fold, psu, household);
}

}  // namespace caravan
