#include "device/core/household_sampling.h"

#include <algorithm>

#include "device/core/people_work.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/households/household_draws.h"
#include "engine/journal/households/household_progress.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr WarningKind kHouseholdsLeft = {
    "households_left",
    "PSU {psu}: of the households drawn, {left} are not finished and {revisit} need a second "
    "visit; the others will stand for them"};
constexpr WarningKind kEmptySegment = {
    "empty_segment",
    "PSU {psu}: no household is listed in segment {segment}, so it counts as having no people"};

// What would make the list, and so the weights, wrong.
absl::Status CheckListIsSettled(const PsuHouseholds& households) {
  for (const ListedHousehold& listed : households.list) {
    const v1::Household& household = listed.household;
    if (!listed.versions.empty()) {
      return Because("household_conflict", Refused("two tablets differ on household ",
                                                   household.id(), "; settle that first"));
    }
    if (households.cut() == (household.segment() > 0)) continue;
    return Because("segment_unclear",
                   Refused("household ", household.id(),
                           households.cut() ? " has no segment; give it one"
                                            : " has a segment, but none was drawn; draw them "
                                              "with `segments`, or give it segment 0"));
  }
  return absl::OkStatus();
}

// Has `draw` make the draws, and saves them.
using Drawer = absl::FunctionRef<absl::Status(const TeamJournal&, const Member& self,
                                              const PsuPeople&, std::vector<v1::SecondStage>&)>;
absl::Status WriteDraws(TabletStore& store, Environment& environment, Intent intent,
                        const std::string& psu, Drawer draw) {
  return WriteEvents(store, environment, intent,
                     [&](const TeamJournal& journal, const Member& self,
                         std::vector<v1::Event>& events) -> absl::Status {
                       RETURN_IF_ERROR(NeedHouseholds(*journal.plan().plan));
                       ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
                       std::vector<v1::SecondStage> draws;
                       RETURN_IF_ERROR(draw(journal, self, fold->results().PeopleAt(psu), draws));
                       for (v1::SecondStage& one : draws)
                         RETURN_IF_ERROR(AddDraw(journal, self, std::move(one), events));
                       return absl::OkStatus();
                     });
}

}  // namespace

bool MayCutIntoSegments(const PsuPeople& psu) {
  return !psu.households.cut() && psu.households.samples.empty() &&
         AddUp(psu).counts.examined() == 0;
}

absl::Status SampleSegments(TabletStore& store, Environment& environment, Intent intent,
                            const std::string& psu, const std::vector<uint64_t>& sizes) {
  return WriteDraws(
      store, environment, intent, psu,
      [&](const TeamJournal& journal, const Member& self, const PsuPeople& people,
          std::vector<v1::SecondStage>& draws) -> absl::Status {
        RETURN_IF_ERROR(CheckMayDrawIn(journal, self, psu));
        if (!MayCutIntoSegments(people)) {
          return Because("already_drawn",
                         Refused("PSU ", psu,
                                 " can no longer be cut: its segments or households have been "
                                 "drawn, or people examined"));
        }
        if (std::any_of(sizes.begin(), sizes.end(), [](uint64_t n) { return n > UINT32_MAX; }))
          return Because("too_large", Invalid("a segment's size is far too large; check it"));
        ASSIGN_OR_RETURN(
            draws.emplace_back(),
            DrawSegments(journal.plan(), psu, std::vector<uint32_t>(sizes.begin(), sizes.end())));
        return absl::OkStatus();
      });
}

absl::Status SampleHouseholds(TabletStore& store, Environment& environment, Intent intent,
                              const std::string& psu, std::optional<uint64_t> segment) {
  return WriteDraws(
      store, environment, intent, psu,
      [&](const TeamJournal& journal, const Member& self, const PsuPeople& people,
          std::vector<v1::SecondStage>& draws) -> absl::Status {
        RETURN_IF_ERROR(CheckMayDrawIn(journal, self, psu));
        const PsuHouseholds& households = people.households;
        RETURN_IF_ERROR(CheckListIsSettled(households));
        std::vector<uint32_t> segments;
        for (const auto& drawn : households.drawn_segments) {
          if (!households.samples.contains(drawn.first)) segments.push_back(drawn.first);
        }
        // With none left, the draw itself says so.
        if (segments.empty()) segments = {households.drawn_segments.begin()->first};
        if (segment) segments = {static_cast<uint32_t>(std::min<uint64_t>(*segment, UINT32_MAX))};
        for (const uint32_t number : segments) {
          ASSIGN_OR_RETURN(draws.emplace_back(), DrawHouseholds(journal.plan(), psu, households,
                                                                number, households.list));
          if (draws.back().listed() > 0 || (segment && number > 0)) continue;
          return Because("no_household_listed",
                         Refused("no household is listed in ",
                                 number == 0 ? "PSU " + psu
                                             : absl::StrCat("segment ", number,
                                                            "; if it has none, give --segment")));
        }
        return absl::OkStatus();
      });
}

absl::Status SampleMember(TabletStore& store, Environment& environment, Intent intent,
                          const std::string& psu, const std::string& household) {
  return WriteDraws(
      store, environment, intent, psu,
      [&](const TeamJournal& journal, const Member& self, const PsuPeople& people,
          std::vector<v1::SecondStage>& draws) -> absl::Status {
        RETURN_IF_ERROR(CheckMayRecordIn(journal, self, psu));
        if (people.households.Find(household) == nullptr) return UnknownHousehold(psu, household);
        if (people.households.members.contains(household)) {
          return Because("already_drawn",
                         Refused("a member of household ", household, " has been drawn"));
        }
        ASSIGN_OR_RETURN(draws.emplace_back(), DrawMember(journal.plan(), psu, household,
                                                          EligibleMembers(people, household)));
        return absl::OkStatus();
      });
}

absl::StatusOr<Warnings> CheckHouseholdsAtClose(const v1::HouseholdPlan& plan,
                                                const std::string& id, const PsuPeople& psu) {
  Warnings doubts;
  if (plan.take() == 0) RETURN_IF_ERROR(CheckListIsSettled(psu.households));
  for (const auto& drawn : psu.households.drawn_segments) {
    if (plan.take() > 0 && !psu.households.samples.contains(drawn.first)) {
      return Because(
          "not_drawn", {{"psu", id}},
          Refused("households of PSU ", id, " are still to be drawn; run `sample` first"));
    }
    if (drawn.first > 0 && psu.households.ListedIn(drawn.first) == 0)
      doubts.push_back({&kEmptySegment, {{"psu", id}, {"segment", drawn.first}}});
  }
  HouseholdTally tally;
  tally.Add(ProgressOfHouseholds(plan, psu));
  if (tally.left + tally.revisit > 0)
    doubts.push_back(
        {&kHouseholdsLeft, {{"psu", id}, {"left", tally.left}, {"revisit", tally.revisit}}});
  return doubts;
}

}  // namespace caravan
