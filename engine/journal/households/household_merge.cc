#include "engine/journal/households/household_merge.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

namespace caravan {
namespace {

using RecordsByHash = std::map<std::string_view, const PeopleFold::Entry*>;

// The first records that `entry` descends from. One that has not arrived counts as a first.
std::set<std::string_view> ListingsBehind(const PeopleFold::Entry& entry,
                                          const RecordsByHash& records) {
  std::set<std::string_view> seen;
  std::set<std::string_view> firsts;
  for (std::vector<std::string_view> open = {entry.id.hash()}; !open.empty();) {
    const std::string_view hash = open.back();
    open.pop_back();
    if (!seen.insert(hash).second) continue;
    const auto found = records.find(hash);
    if (found == records.end() || found->second->event.household().supersedes().empty()) {
      firsts.insert(hash);
      continue;
    }
    for (const std::string& parent : found->second->event.household().supersedes())
      open.emplace_back(parent);
  }
  return firsts;
}

// Adds what `other` has entered since `first`.
void JoinEdits(const v1::Household& first, const v1::Household& other, v1::Household& merged) {
  if (other.position().SerializeAsString() != first.position().SerializeAsString() &&
      other.has_position())
    *merged.mutable_position() = other.position();
  if (other.landmark() != first.landmark()) merged.set_landmark(other.landmark());
  merged.set_outcome(std::max(merged.outcome(), other.outcome()));
  merged.set_visits(std::max(merged.visits(), other.visits()));
}

// The team's record that a run of the coordinator's corrections began from, if it has arrived.
const v1::Household* BeforeCorrections(const PeopleFold::Entry* entry,
                                       const RecordsByHash& records) {
  while (!entry->event.author().empty()) {
    const auto& parents = entry->event.household().supersedes();
    const auto found = parents.empty() ? records.end() : records.find(parents[0]);
    if (found == records.end()) return nullptr;
    entry = found->second;
  }
  return &entry->event.household();
}

// The coordinator's outcome holds over a tablet's edit, unless that tablet has visited again.
void KeepCorrectedOutcome(const PersonRecords& heads, const RecordsByHash& records,
                          v1::Household& merged) {
  for (const PeopleFold::Entry* head : heads) {
    const v1::Household& own = head->event.household();
    const v1::Household* before = BeforeCorrections(head, records);
    if (before == nullptr || before->outcome() == own.outcome()) continue;
    if (std::any_of(heads.begin(), heads.end(), [&](const PeopleFold::Entry* other) {
          return other != head && other->event.household().visits() > before->visits();
        }))
      continue;
    merged.set_outcome(own.outcome());
    merged.set_visits(own.visits());
  }
}

ListedHousehold MergeHousehold(const PersonRecords& records) {
  RecordsByHash by_hash;
  std::set<std::string_view> edited;
  for (const PeopleFold::Entry* entry : records) {
    by_hash[entry->id.hash()] = entry;
    for (const std::string& hash : entry->event.household().supersedes()) edited.insert(hash);
  }
  PersonRecords heads;
  const PeopleFold::Entry* first = nullptr;
  for (const PeopleFold::Entry* entry : records) {
    if (!edited.contains(entry->id.hash())) heads.push_back(entry);
    if (first == nullptr && entry->event.household().supersedes().empty()) first = entry;
  }
  if (first == nullptr) first = records.front();
  // A household stays on the list while any tablet has it there.
  const auto kept = std::find_if(heads.begin(), heads.end(), [](const PeopleFold::Entry* head) {
    return !head->event.household().withdrawn();
  });
  const PeopleFold::Entry& base = kept == heads.end() ? *heads.front() : **kept;
  ListedHousehold merged = {base.event.household(), first->id.writer(), {}};
  merged.household.clear_supersedes();
  bool differ = false;
  for (const PeopleFold::Entry* head : heads) {
    merged.hashes.push_back(head->id.hash());
    if (head == &base) continue;
    const v1::Household& other = head->event.household();
    const bool same = ListingsBehind(*head, by_hash) == ListingsBehind(base, by_hash);
    if (same) JoinEdits(first->event.household(), other, merged.household);
    differ |= same ? other.withdrawn() || other.segment() != merged.household.segment()
                   : !other.withdrawn();
  }
  KeepCorrectedOutcome(heads, by_hash, merged.household);
  for (const PeopleFold::Entry* head : differ ? heads : PersonRecords())
    merged.versions.push_back({head->id.writer(), head->event.household()});
  return merged;
}

}  // namespace

std::vector<ListedHousehold> MergeHouseholds(const PersonRecords& records) {
  std::map<std::string_view, PersonRecords> by_id;
  for (const PeopleFold::Entry* entry : records)
    by_id[entry->event.household().id()].push_back(entry);
  std::vector<ListedHousehold> list;
  for (const auto& entry : by_id) {
    ListedHousehold merged = MergeHousehold(entry.second);
    if (!merged.household.withdrawn()) list.push_back(std::move(merged));
  }
  return list;
}

}  // namespace caravan
