#include "engine/journal/people/sample_replay.h"

#include <algorithm>
#include <set>

#include "engine/support/status.h"

namespace caravan {
namespace {

bool IsListed(const v1::Person& person, const std::string& psu) {
  return person.psu() == psu && !person.withdrawn() && !person.ineligible();
}

// As a tablet sees it that does not merge fields: of each id's unedited records, the last holds.
std::vector<std::string> LastRecordList(const PersonRecords& records, const std::string& psu) {
  std::set<std::string> edited;
  for (const PeopleFold::Entry* entry : records) {
    const auto& hashes = entry->event.person().supersedes();
    edited.insert(hashes.begin(), hashes.end());
  }
  std::map<std::string, bool> holds;
  for (const PeopleFold::Entry* entry : records) {
    const v1::Person& person = entry->event.person();
    if (person.psu() == psu && !edited.contains(entry->id.hash()))
      holds[person.id()] = IsListed(person, psu);
  }
  std::vector<std::string> listed;
  for (const auto& entry : holds) {
    if (entry.second) listed.push_back(entry.first);
  }
  return listed;
}

bool HasForked(const Branches& branches, const std::string& writer) {
  return std::count_if(branches.begin(), branches.end(),
                       [&](const auto& entry) { return entry.second.writer == writer; }) > 1;
}

}  // namespace

std::vector<std::string> MergedList(const PersonRecords& records, const std::string& psu,
                                    const std::string& household) {
  std::vector<std::string> listed;
  for (const MergedPerson& merged : MergePeople(records)) {
    const v1::Person& person = merged.recorded.person;
    if (IsListed(person, psu) && (household.empty() || person.household() == household))
      listed.push_back(person.id());
  }
  return listed;
}

absl::StatusOr<std::optional<PersonRecords>> HeardAtDraw(const TeamJournal& journal,
                                                         const PeopleFold::Entry& sample,
                                                         const PersonRecords& records) {
  const std::string& server = journal.store().identity().server_key;
  const bool server_forked = HasForked(journal.store().branches(), server);
  // The server writes only a sample that was drawn elsewhere and imported.
  if (sample.adopted || sample.id.writer() == server ||
      std::any_of(records.begin(), records.end(), [&](const auto* entry) {
        return entry->adopted || (server_forked && entry->id.writer() == server);
      })) {
    return std::nullopt;
  }
  std::map<std::string, uint64_t> seen = {{sample.id.writer(), sample.id.sequence()}};
  for (const v1::EventId& head : sample.event.second_stage().heads()) {
    ASSIGN_OR_RETURN(const std::optional<Place> place, journal.store().Find(head));
    const Member* member = journal.membership().Find(head.writer());
    if (!place ||
        (head.writer() != server && (member == nullptr || !Contains(member->path, *place))))
      return std::nullopt;
    seen[head.writer()] = head.sequence();
  }
  PersonRecords heard;
  for (const PeopleFold::Entry* entry : records) {
    if (entry->id.sequence() <= seen[entry->id.writer()]) heard.push_back(entry);
  }
  return heard;
}

absl::Status ReplaySample(const TeamJournal& journal, const PeopleFold::Entry& sample,
                          const PersonRecords& records) {
  const v1::SecondStage& drawn = sample.event.second_stage();
  const TeamPlan& plan = journal.plan();
  const PsuIndex at = *plan.Locate(drawn.psu());
  if (plan.TakeAt(at) == 0 || !std::is_sorted(drawn.selected().begin(), drawn.selected().end())) {
    return Refused("the plan has no such second stage");
  }
  ASSIGN_OR_RETURN(const std::optional<PersonRecords> heard, HeardAtDraw(journal, sample, records));
  if (!heard) return absl::OkStatus();
  const std::vector<std::string> listed =
      drawn.merged() ? MergedList(*heard, drawn.psu()) : LastRecordList(*heard, drawn.psu());
  const std::vector<std::string> expected =
      DrawPeople(plan.legs[at.leg].key, drawn.psu(), listed, plan.TakeAt(at));
  if (listed.size() == drawn.listed() &&
      std::equal(expected.begin(), expected.end(), drawn.selected().begin(),
                 drawn.selected().end())) {
    return absl::OkStatus();
  }
  return Refused("the sample of PSU ", drawn.psu(), " is not the one that its list gives");
}

}  // namespace caravan
