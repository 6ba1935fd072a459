#include "device/core/household_work.h"

#include <algorithm>

#include "device/core/next_ids.h"
#include "device/core/people_work.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr WarningKind kAfterTheDraw = {
    "after_the_draw",
    "PSU {psu}: the households have been drawn, so {household} has no chance in the sample"};

absl::Status CheckHouseholdIdIsFree(const KeptFold& fold, const std::string& id) {
  if (!fold.HadHousehold(id)) return absl::OkStatus();
  return Because("duplicate_household",
                 absl::AlreadyExistsError(absl::StrCat(
                     "the id ", id, " has been given to a household; check it, or add --edit")));
}

// A helper may not have heard of the draw of segments yet.
absl::Status CheckSegment(const PsuHouseholds& households, bool lead,
                          const v1::Household& household) {
  if (households.drawn_segments.contains(household.segment()) || (!households.cut() && !lead))
    return absl::OkStatus();
  if (!households.cut()) {
    return Because("not_cut", Refused("PSU ", household.psu(),
                                      " has no segments; draw them first with `segments`"));
  }
  return Because("segment_not_drawn",
                 Refused("give the household one of the segments that were drawn in PSU ",
                         household.psu(), "; `households` shows them"));
}

absl::Status CheckEdit(const v1::Plan& plan, const PsuPeople& psu, const ListedHousehold& known,
                       const v1::Household& household) {
  const std::string& id = household.id();
  if (household.withdrawn() &&
      std::any_of(psu.people.begin(), psu.people.end(),
                  [&](const Recorded& one) { return one.person.household() == id; })) {
    return Because("has_members", Refused("household ", id, " has members; move or remove them"));
  }
  if (household.segment() != known.household.segment() && psu.households.cut() &&
      plan.households().take() > 0 && psu.households.ChanceOf(plan.households(), known.household)) {
    return Because("already_drawn",
                   Refused("household ", id, " was drawn in that segment, and must stay in it"));
  }
  return absl::OkStatus();
}

// The record that an edit starts from. A version that is another household is added to `events`.
absl::StatusOr<v1::Household> StartOfEdit(const ListedHousehold& known,
                                          const HouseholdChange& change,
                                          std::vector<v1::Event>& events) {
  v1::Household household = known.household;
  if (!change.version && !known.versions.empty()) {
    return Because("household_conflict",
                   Refused("two tablets differ on household ", change.id,
                           "; choose with --version, and add --new-id if they are two"));
  }
  if (change.version && *change.version >= known.versions.size()) {
    return Because("no_conflict", Refused("household ", change.id, " has no version ",
                                          *change.version + 1, "; list the households again"));
  }
  if (change.version) household = known.versions[*change.version].household;
  household.mutable_supersedes()->Assign(known.hashes.begin(), known.hashes.end());
  if (change.new_id.empty()) return household;
  // Only that version leaves. Any others stay, and still differ if there are several.
  v1::Household& other = *events.emplace_back().mutable_household() = household;
  other.set_id(change.new_id);
  other.clear_supersedes();
  const size_t stays = *change.version == 0 ? 1 : 0;
  household = known.versions[stays].household;
  household.clear_supersedes();
  for (const size_t version : {stays, *change.version})
    household.add_supersedes(known.hashes[version]);
  return household;
}

void Enter(const HouseholdChange& change, v1::Household& household) {
  household.set_psu(change.psu);
  household.set_id(change.id);
  if (change.remove) household.set_withdrawn(true);
  if (change.segment) household.set_segment(*change.segment);
  if (change.position) *household.mutable_position() = *change.position;
  if (change.landmark) household.set_landmark(*change.landmark);
  if (!change.outcome) return;
  household.set_outcome(*change.outcome);
  household.set_visits(*change.outcome == v1::OUTCOME_NOT_VISITED ? 0 : household.visits() + 1);
}

absl::Status ComposeHouseholdEvents(const v1::Plan& plan, const KeptFold& fold, bool lead,
                                    const HouseholdChange& change, std::vector<v1::Event>& events) {
  const PsuPeople& psu = fold.results().PeopleAt(change.psu);
  const PsuHouseholds& households = psu.households;
  const ListedHousehold* known = households.Find(change.id);
  v1::Household household;
  if (!change.edit) {
    RETURN_IF_ERROR(CheckHouseholdIdIsFree(fold, change.id));
    if (households.drawn_segments.size() == 1)
      household.set_segment(households.drawn_segments.begin()->first);
  } else if (known == nullptr) {
    return UnknownHousehold(change.psu, change.id);
  } else {
    if (!change.new_id.empty()) RETURN_IF_ERROR(CheckHouseholdIdIsFree(fold, change.new_id));
    ASSIGN_OR_RETURN(household, StartOfEdit(*known, change, events));
  }
  Enter(change, household);
  if (!change.edit || change.segment) RETURN_IF_ERROR(CheckSegment(households, lead, household));
  if (change.edit) RETURN_IF_ERROR(CheckEdit(plan, psu, *known, household));
  *events.emplace_back().mutable_household() = std::move(household);
  for (const v1::Event& event : events) RETURN_IF_ERROR(CheckHousehold(event.household(), plan));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<HouseholdChange> ReadHouseholdChange(Arguments& arguments) {
  HouseholdChange change;
  change.psu = arguments.Text("psu");
  change.id = arguments.OptionalText("id").value_or("");
  change.remove = arguments.Flag("remove");
  if (const auto segment = arguments.OptionalCount("segment"))
    change.segment = static_cast<uint32_t>(std::min<uint64_t>(*segment, UINT32_MAX));
  ASSIGN_OR_RETURN(change.position, ReadPosition(arguments));
  change.landmark = arguments.OptionalText("landmark");
  change.outcome = arguments.OptionalWord<v1::Outcome>("outcome", kOutcomeNames);
  const std::optional<uint64_t> version = arguments.OptionalCount("version");
  change.new_id = arguments.OptionalText("new_id").value_or("");
  if (version == 0U || (!version && !change.new_id.empty()))
    return Invalid("a household keeps its id; only a --version, from 1, can be given a new one");
  if (version) change.version = static_cast<size_t>(std::min<uint64_t>(*version, INT32_MAX) - 1);
  change.edit = arguments.Flag("edit") || change.remove || version;
  return change;
}

absl::StatusOr<HouseholdResult> RecordHousehold(TabletStore& store, Environment& environment,
                                                Intent intent, HouseholdChange change) {
  Warnings doubts;
  RETURN_IF_ERROR(WriteEvents(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self,
          std::vector<v1::Event>& events) -> absl::Status {
        const v1::Plan& plan = *journal.plan().plan;
        RETURN_IF_ERROR(NeedHouseholds(plan));
        RETURN_IF_ERROR(CheckMayRecordIn(journal, self, change.psu));
        ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
        if (change.id.empty() && !change.edit)
          change.id = NextIdsOf(journal, self, *fold, change.psu, "").household;
        RETURN_IF_ERROR(ComposeHouseholdEvents(plan, *fold, self.enrolment.role() == v1::ROLE_LEAD,
                                               change, events));
        const PsuHouseholds& households = fold->results().PeopleAt(change.psu).households;
        const v1::Household& first = events[0].household();
        if (first.supersedes().empty() && households.samples.contains(households.SegmentOf(first)))
          doubts.push_back({&kAfterTheDraw, {{"psu", change.psu}, {"household", first.id()}}});
        return absl::OkStatus();
      }));
  return HouseholdResult{change.id, change.psu, doubts};
}

}  // namespace caravan
