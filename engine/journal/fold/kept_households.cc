// The part of KeptFold that applies a household, or the draw of a member, in place.
#include <algorithm>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/fold/kept_fold.h"
#include "engine/journal/households/household_draws.h"
#include "engine/journal/people/people_rules.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// Only a household under a new id, or a plain edit of one that is in no conflict.
bool PutHousehold(const PeopleFold::Entry& entry, bool new_id, PsuHouseholds& households) {
  const v1::Household& household = entry.event.household();
  const auto at =
      households.list.begin() + static_cast<ptrdiff_t>(households.RankOf(household.id()));
  const bool known = households.Find(household.id()) != nullptr;
  const bool plain = known ? at->hashes.size() == 1 && household.supersedes_size() == 1 &&
                                 household.supersedes(0) == at->hashes[0]
                           : new_id && household.supersedes().empty();
  if (!plain || household.withdrawn()) return false;
  ListedHousehold listed = {household, known ? at->lister : entry.id.writer(), {entry.id.hash()}};
  listed.household.clear_supersedes();
  *(known ? at : households.list.emplace(at)) = std::move(listed);
  return true;
}

// Whether the draw's tablet had heard all that this one has.
absl::StatusOr<bool> HeardEverything(const TeamJournal& journal, const PeopleFold::Entry& entry) {
  const Membership& membership = journal.membership();
  std::map<std::string, Place> ends = {
      {journal.store().identity().server_key, membership.server_end}};
  for (const Member& member : membership.members) {
    if (!member.path.empty() && member.key() != entry.id.writer())
      ends[member.key()] = EndOf(member.path);
  }
  for (const v1::EventId& head : entry.event.second_stage().heads()) {
    ASSIGN_OR_RETURN(const std::optional<Place> place, journal.store().Find(head));
    const auto end = ends.extract(head.writer());
    if (!end || place != end.mapped()) return false;
  }
  return ends.empty();
}

bool PutMember(const TeamPlan& plan, const v1::SecondStage& draw, PsuPeople& psu) {
  const absl::StatusOr<v1::SecondStage> expected =
      DrawMember(plan, draw.psu(), draw.household(), EligibleMembers(psu, draw.household()));
  return expected.ok() && draw.parts() == 0 && draw.part() == 0 &&
         expected->listed() == draw.listed() && draw.selected_size() == 1 &&
         draw.selected(0) == expected->selected(0) &&
         psu.households.members.emplace(draw.household(), draw).second;
}

}  // namespace

absl::StatusOr<bool> KeptFold::ApplyToHouseholds(const TeamJournal& journal,
                                                 const PeopleFold::Entry& entry, size_t batch) {
  const v1::Plan& plan = *journal.plan().plan;
  const v1::Event& event = entry.event;
  const std::string& id =
      event.has_household() ? event.household().psu() : event.second_stage().psu();
  if (journal.route().ProspectOf(id) == Prospect::kNever || journal.route().FindVisit(id))
    return false;
  PsuPeople& psu = results_.people[id];
  Warnings before;
  CheckSample(plan, id, psu, before);
  if (event.has_household()) {
    const bool new_id = trace_.households.insert(event.household().id()).second;
    if (!CheckHousehold(event.household(), plan).ok() ||
        !PutHousehold(entry, new_id, psu.households))
      return false;
    trace_.NoteActivity(entry.id.writer(), event);
  } else {
    ASSIGN_OR_RETURN(const bool up_to_date, HeardEverything(journal, entry));
    if (batch > 1 || !up_to_date || !PutMember(journal.plan(), event.second_stage(), psu))
      return false;
  }
  ++psu.records;
  for (Recorded& recorded : psu.people) recorded.invited = IsInvited(plan, psu, recorded.person);
  Warnings after;
  CheckSample(plan, id, psu, after);
  return Reword(before, after);
}

}  // namespace caravan
