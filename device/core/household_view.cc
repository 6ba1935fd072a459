#include "device/core/household_view.h"

#include <algorithm>
#include <cmath>

#include "device/core/household_sampling.h"
#include "device/core/people_work.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

HouseholdEntry ViewEntry(const v1::Household& household, const std::string& writer) {
  HouseholdEntry entry;
  entry.device = ShortName(writer);
  entry.segment = household.segment();
  if (household.has_position()) {
    entry.lat = household.position().latitude();
    entry.lon = household.position().longitude();
    entry.accuracy_m = household.position().accuracy_m();
  }
  entry.landmark = household.landmark();
  entry.outcome = household.outcome();
  entry.visits = household.visits();
  entry.removed = household.withdrawn();
  return entry;
}

HouseholdView ViewHousehold(const HouseholdProgress& one) {
  HouseholdView view;
  view.id = one.listed->household.id();
  view.entered = ViewEntry(one.listed->household, one.listed->lister);
  view.state = one.state;
  if (one.chance) view.probability = one.chance->of_segment * one.chance->within_segment;
  view.members = one.members.size();
  view.eligible = one.eligible;
  view.invited = one.invited;
  view.took_part = one.took_part;
  for (const ListedHousehold::Version& version : one.listed->versions)
    view.versions.push_back(ViewEntry(version.household, version.writer));
  return view;
}

// A household that is listed twice has twice the chance. Neighbours can be as close, so the lead
// judges.
void MarkPossibleDoubles(std::vector<HouseholdView>& households) {
  constexpr double kSameSpotDegrees = 5 / 111'195.0;  // Five metres.
  constexpr double kRadians = 3.141592653589793 / 180;
  std::vector<HouseholdView*> placed;
  for (HouseholdView& one : households) {
    const bool unsettled =
        one.state == HouseholdState::kListed || one.state == HouseholdState::kToVisit;
    if (one.entered.lat && unsettled) placed.push_back(&one);
  }
  std::stable_sort(placed.begin(), placed.end(),
                   [](const HouseholdView* a, const HouseholdView* b) {
                     return *a->entered.lat < *b->entered.lat;
                   });
  for (size_t i = 0; i < placed.size(); ++i) {
    const HouseholdEntry& a = placed[i]->entered;
    for (size_t j = i + 1; j < placed.size() && !placed[i]->near; ++j) {
      const HouseholdEntry& b = placed[j]->entered;
      if (*b.lat - *a.lat > kSameSpotDegrees) break;
      const double east = (*b.lon - *a.lon) * std::cos(*a.lat * kRadians);
      if (a.device == b.device || std::hypot(*b.lat - *a.lat, east) > kSameSpotDegrees) continue;
      placed[i]->near = placed[j]->id;
      placed[j]->near = placed[i]->id;
    }
  }
}

}  // namespace

absl::StatusOr<HouseholdList> HouseholdsView(TabletStore& store,
                                             const std::optional<std::string>& wanted,
                                             const std::optional<std::string>& only) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  RETURN_IF_ERROR(NeedHouseholds(*journal->plan().plan));
  ASSIGN_OR_RETURN(const std::string psu, PsuToShow(journal->route(), wanted));
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const v1::HouseholdPlan& plan = journal->plan().plan->households();
  const PsuPeople& people = fold->results().PeopleAt(psu);
  const PsuHouseholds& households = people.households;
  if (only && households.Find(*only) == nullptr) return UnknownHousehold(psu, *only);
  HouseholdList view;
  view.psu = psu;
  view.name = ViewPsu(journal->plan(), *journal->plan().Locate(psu)).name;
  view.closed = journal->route().FindVisit(psu).has_value();
  view.may_cut = !view.closed && MayCutIntoSegments(people);
  view.segments_to_draw = plan.segments();
  view.one_person = plan.one_person();
  view.segment_sizes = households.segment_sizes;
  for (const auto& drawn : households.drawn_segments) {
    view.segments.push_back({drawn.first, drawn.second, households.ListedIn(drawn.first),
                             households.TakePerSegment(plan),
                             plan.take() > 0 && !households.samples.contains(drawn.first)});
  }
  const std::vector<HouseholdProgress> progress = ProgressOfHouseholds(plan, people);
  view.tally.Add(progress);
  view.helpers = HelpersHeard(*journal, *fold, psu);
  for (const HouseholdProgress& one : progress) {
    if (only && one.listed->household.id() != *only) continue;
    view.households.push_back(ViewHousehold(one));
    if (!only) continue;
    view.people.emplace();
    for (const Recorded* member : one.members) view.people->push_back(ViewPerson(*member));
  }
  if (plan.take() == 0 || households.samples.size() < households.drawn_segments.size())
    MarkPossibleDoubles(view.households);
  return view;
}

}  // namespace caravan
