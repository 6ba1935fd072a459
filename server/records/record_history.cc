#include "server/records/record_history.h"

#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "engine/support/text.h"
#include "server/field/messages.h"
#include "server/monitor/psu_history.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

using RecordsByHash = std::map<std::string, Record>;

const google::protobuf::RepeatedPtrField<std::string>& EditedBy(const v1::Event& event) {
  return event.has_person() ? event.person().supersedes() : event.household().supersedes();
}

// Every event that counts: the tablets', the server's, and those that a ruling has adopted.
absl::Status ForEachCountedEvent(const TeamState& team, EventVisitor visit) {
  const EventStore& store = team.journal->store();
  std::vector<Run> runs;
  for (const Member& member : team.journal->membership().members)
    runs.insert(runs.end(), member.path.begin(), member.path.end());
  for (const auto& [id, branch] : store.branches()) {
    if (branch.writer == store.identity().server_key)
      runs.push_back({id, branch.first, branch.last});
  }
  std::set<std::string, std::less<>> left_out;
  for (const Uncounted& item : team.results.uncounted) {
    if (item.fate == Fate::kAdopted) {
      runs.push_back({item.place.branch, item.place.sequence, item.place.sequence});
    } else {
      left_out.insert(item.record.id.hash());
    }
  }
  for (const Run& run : runs) {
    RETURN_IF_ERROR(store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& stored) {
      return left_out.contains(stored.hash) ? absl::OkStatus() : visit(stored);
    }));
  }
  return absl::OkStatus();
}

// The events that `names` accepts, all of which hold `id`, and all that those edit. Only a record
// whose id or PSU was changed needs a second pass.
absl::StatusOr<RecordsByHash> ReadLineage(const TeamState& team, const std::string& id,
                                          absl::FunctionRef<bool(const v1::Event&)> names) {
  RecordsByHash found;
  std::set<std::string, std::less<>> sought;
  for (bool more = true; std::exchange(more, false);) {
    RETURN_IF_ERROR(ForEachCountedEvent(team, [&](const StoredEvent& stored) {
      const bool edited = sought.contains(stored.hash);
      if (!edited && !absl::StrContains(stored.payload, id)) return absl::OkStatus();
      Record record = {stored.Id(), {}};
      if (stored.Parse(record.event) && (edited || names(record.event)))
        found.emplace(std::string(stored.hash), std::move(record));
      return absl::OkStatus();
    }));
    for (const auto& entry : found) {
      for (const std::string& hash : EditedBy(entry.second.event))
        more |= !found.contains(hash) && sought.insert(hash).second;
    }
  }
  return found;
}

std::vector<FieldChange> ChangesOfPerson(const v1::Event& event, const v1::Person& before) {
  std::vector<FieldChange> changes;
  const auto& entered = event.edit().fields();
  for (const PersonField& field : PersonFields()) {
    FieldChange change = {field.key, field.get(before), field.get(event.person())};
    if (before.id().empty() && field.group == PersonField::Group::kIdentity) continue;
    if (change.before != change.after ||
        std::find(entered.begin(), entered.end(), field.number) != entered.end())
      changes.push_back(std::move(change));
  }
  FieldChange more = {"more_specimens", absl::StrJoin(before.more_specimens(), ", "),
                      absl::StrJoin(event.person().more_specimens(), ", ")};
  if (more.before != more.after) changes.push_back(std::move(more));
  return changes;
}

std::vector<FieldChange> ChangesOfHousehold(const v1::Household& after,
                                            const v1::Household& before) {
  const auto position = [](const v1::Household& one) {
    if (!one.has_position()) return std::string();
    return absl::StrFormat("%.5f, %.5f", one.position().latitude(), one.position().longitude());
  };
  std::vector<FieldChange> changes = {
      {"segment", absl::StrCat(before.segment()), absl::StrCat(after.segment())},
      {"landmark", before.landmark(), after.landmark()},
      {"position", position(before), position(after)},
      {"outcome", Word<kOutcomeNames>(before.outcome()).text(),
       Word<kOutcomeNames>(after.outcome()).text()},
      {"visits", absl::StrCat(before.visits()), absl::StrCat(after.visits())}};
  std::erase_if(changes, [](const FieldChange& change) { return change.before == change.after; });
  return changes;
}

RecordChange ChangeOfRecord(const TeamState& team, const Record& record, const RecordsByHash& all) {
  const v1::Event& event = record.event;
  const v1::Event* before = &v1::Event::default_instance();
  for (const std::string& hash : EditedBy(event)) {
    if (const auto found = all.find(hash); found != all.end()) before = &found->second.event;
  }
  ChangeKind kind = EditedBy(event).empty() ? ChangeKind::kAdded : ChangeKind::kChanged;
  if (event.person().withdrawn() || event.household().withdrawn()) kind = ChangeKind::kRemoved;
  const bool by_server = record.id.writer() == team.journal->store().identity().server_key;
  return {UtcText(event.unix_ms()),
          kind,
          by_server ? "" : ShortName(record.id.writer()),
          event.author(),
          event.edit().why(),
          event.has_person() ? ChangesOfPerson(event, before->person())
                             : ChangesOfHousehold(event.household(), before->household())};
}

absl::StatusOr<std::vector<RecordChange>> HistoryOfRecord(
    const TeamState& team, const std::string& id, absl::FunctionRef<bool(const v1::Event&)> names) {
  ASSIGN_OR_RETURN(const RecordsByHash records, ReadLineage(team, id, names));
  std::multimap<int64_t, const Record*> waiting;
  for (const auto& entry : records) waiting.emplace(entry.second.event.unix_ms(), &entry.second);
  std::set<std::string> told;
  std::vector<RecordChange> history;
  while (!waiting.empty()) {
    // A record names only earlier ones by their hashes, so one is always ready.
    const auto next = std::find_if(waiting.begin(), waiting.end(), [&](const auto& entry) {
      const auto& edited = EditedBy(entry.second->event);
      return std::all_of(edited.begin(), edited.end(), [&](const std::string& hash) {
        return told.contains(hash) || !records.contains(hash);
      });
    });
    history.push_back(ChangeOfRecord(team, *next->second, records));
    told.insert(next->second->id.hash());
    waiting.erase(next);
  }
  return history;
}

}  // namespace

absl::StatusOr<PersonRecord> FindPersonRecord(const std::vector<TeamState>& teams,
                                              const std::string& psu, const std::string& id) {
  ASSIGN_OR_RETURN(const TeamState* const team, TeamOfPsu(teams, psu));
  PersonRecord record = {team->journal->team(), {}, ViewPersonFields(), {}};
  std::erase_if(record.fields, [&](const PersonFieldView& field) {
    return field.key == "household" && !team->plan().has_households();
  });
  for (const Recorded& recorded : team->results.PeopleAt(psu).people) {
    if (recorded.person.id() == id) record.person = ViewPerson(recorded);
  }
  ASSIGN_OR_RETURN(record.history, HistoryOfRecord(*team, id, [&](const v1::Event& event) {
                     return event.person().psu() == psu && event.person().id() == id;
                   }));
  if (record.history.empty())
    return MakeError(messages::kUnknownPersonInPsu, {{"person", id}, {"psu", psu}});
  return record;
}

absl::StatusOr<HouseholdRecord> FindHouseholdRecord(const std::vector<TeamState>& teams,
                                                    const std::string& psu, const std::string& id) {
  ASSIGN_OR_RETURN(const TeamState* const team, TeamOfPsu(teams, psu));
  for (const HouseholdProgress& one :
       ProgressOfHouseholds(team->plan().households(), team->results.PeopleAt(psu))) {
    if (one.listed->household.id() != id) continue;
    HouseholdRecord record = {{RowOfHousehold(*team, one)}, {}, {}};
    for (const Recorded* member : one.members)
      record.people.push_back({team->journal->team(), {ViewPerson(*member)}});
    ASSIGN_OR_RETURN(record.history, HistoryOfRecord(*team, id, [&](const v1::Event& event) {
                       return event.household().psu() == psu && event.household().id() == id;
                     }));
    return record;
  }
  return MakeError(messages::kHouseholdNotListed, {{"household", id}, {"psu", psu}});
}

}  // namespace caravan
