#include "engine/journal/fold/kept_fold.h"

#include <algorithm>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/people/people_rules.h"
#include "engine/journal/people/person_merge.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr uint64_t kMostApplied = 1'000;  // For more events than this, a full fold is as fast.

absl::Status ReadEntries(const EventStore& store, Run run, std::vector<PeopleFold::Entry>& out) {
  return store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& stored) {
    out.push_back({stored.Id(), stored.place, {}});
    if (!stored.Parse(out.back().event)) out.back().event.Clear();
    return absl::OkStatus();
  });
}

// The fold takes each member's records in turn, and then the server's.
size_t TurnOf(const Membership& membership, const PeopleFold::Entry& entry) {
  const Member* member = membership.Find(entry.id.writer());
  return member == nullptr ? SIZE_MAX : static_cast<size_t>(member - membership.members.data());
}

// Whether `person` edits exactly the latest records of `known`, who is in no conflict or clash.
bool IsPlainEdit(const v1::Person& person, const Recorded& known) {
  return known.conflicts.empty() && known.clashes.empty() &&
         std::equal(known.hashes.begin(), known.hashes.end(), person.supersedes().begin(),
                    person.supersedes().end());
}

}  // namespace

absl::Status KeptFold::Update(const TeamJournal& journal) {
  const uint64_t rollbacks = journal.store().database().rollbacks();
  bool advanced = false;
  if (std::exchange(sound_, false) && rollbacks == rollbacks_) {
    ASSIGN_OR_RETURN(advanced, Advance(journal));
  }
  if (!advanced) {
    results_ = {};
    trace_ = {};
    ++full_folds_;
    ASSIGN_OR_RETURN(results_, FoldResults(journal, &trace_));
    index_.emplace(*journal.plan().plan, results_);
  }
  ends_.clear();
  for (const auto& entry : journal.store().branches()) ends_[entry.first] = entry.second.last;
  paths_.clear();
  for (const Member& member : journal.membership().members) paths_.push_back(member.path);
  rollbacks_ = rollbacks;
  sound_ = true;
  return absl::OkStatus();
}

Activity KeptFold::ActivityOf(const std::string& writer, const std::string& psu) const {
  const auto theirs = trace_.activity.find(writer);
  if (theirs == trace_.activity.end()) return {};
  const auto there = theirs->second.find(psu);
  return there == theirs->second.end() ? Activity() : there->second;
}

std::optional<std::vector<Run>> KeptFold::NewRuns(const TeamJournal& journal) const {
  const Branches& branches = journal.store().branches();
  const std::vector<Member>& members = journal.membership().members;
  if (branches.size() != ends_.size() || members.size() != paths_.size()) return std::nullopt;
  uint64_t added = 0;
  for (const auto& entry : branches) {
    const auto end = ends_.find(entry.first);
    if (end == ends_.end() || entry.second.last < end->second) return std::nullopt;
    added += entry.second.last - end->second;
  }
  if (added > kMostApplied) return std::nullopt;
  std::vector<Run> runs;
  for (size_t i = 0; i < members.size(); ++i) {
    Path path = paths_[i];
    if (!path.empty() && path.back().last == ends_.at(path.back().branch)) {
      Run& tail = path.back();
      const uint64_t last = branches.at(tail.branch).last;
      if (last > tail.last) runs.push_back({tail.branch, tail.last + 1, last});
      added -= last - std::exchange(tail.last, last);
    }
    if (path != members[i].path) return std::nullopt;
  }
  return added == 0 ? std::optional(runs) : std::nullopt;
}

absl::StatusOr<bool> KeptFold::Advance(const TeamJournal& journal) {
  const std::optional<std::vector<Run>> runs = NewRuns(journal);
  if (!runs) return false;
  std::vector<PeopleFold::Entry> entries;
  for (const Run& run : *runs) RETURN_IF_ERROR(ReadEntries(journal.store(), run, entries));
  // The route has seen them all already, so no person is applied if another event has moved it.
  const auto stays_in_psu = [](const PeopleFold::Entry& entry) {
    return entry.event.has_person() || entry.event.has_household() || entry.event.has_answers() ||
           entry.event.second_stage().stage() == v1::SecondStage::STAGE_MEMBER;
  };
  if (!std::all_of(entries.begin(), entries.end(), stays_in_psu)) return false;
  for (const PeopleFold::Entry& entry : entries) {
    const std::string& hash = entry.id.hash();
    if (trace_.named.contains(hash) || journal.membership().rulings.contains(hash)) return false;
    if (entry.event.has_answers()) {
      results_.answers.Add(entry.id, entry.event);
      continue;
    }
    ASSIGN_OR_RETURN(const bool applied, entry.event.has_person()
                                             ? Apply(journal, entry)
                                             : ApplyToHouseholds(journal, entry, entries.size()));
    if (!applied) return false;
  }
  return true;
}

absl::StatusOr<bool> KeptFold::Apply(const TeamJournal& journal, const PeopleFold::Entry& entry) {
  const v1::Person& person = entry.event.person();
  const Membership& membership = journal.membership();
  if (!CheckPerson(person, journal.plan().plan->check_digit()).ok() ||
      journal.route().ProspectOf(person.psu()) == Prospect::kNever)
    return false;
  const Recorded nobody;
  const Recorded* before = &nobody;
  std::vector<Place>& places = trace_.records[person.id()];
  if (const std::string* psu = index_->PsuOf(person.id())) {
    if (*psu != person.psu() || places.empty()) return false;
    const std::vector<Recorded>& people = results_.PeopleAt(*psu).people;
    before = &people[RankOfId(people, person.id())];
  }
  if (!IsPlainEdit(person, *before)) return false;

  std::vector<PeopleFold::Entry> earlier;
  for (const Place& place : places) {
    RETURN_IF_ERROR(
        ReadEntries(journal.store(), {place.branch, place.sequence, place.sequence}, earlier));
  }
  PersonRecords records;
  records.reserve(earlier.size() + 1);
  for (const PeopleFold::Entry& record : earlier) records.push_back(&record);
  const auto turn = std::find_if(records.begin(), records.end(), [&](const auto* record) {
    return TurnOf(membership, *record) > TurnOf(membership, entry);
  });
  places.insert(places.begin() + (turn - records.begin()), entry.place);
  records.insert(turn, &entry);

  std::vector<MergedPerson> merged = MergePeople(records);
  Recorded& after = merged[0].recorded;
  if (merged.size() != 1 || after.person.withdrawn() || after.person.psu() != person.psu() ||
      after.person.id() != person.id() || !after.conflicts.empty() ||
      !KeepsLabResults(*before, after))
    return false;
  after.history = before->history;
  if (before != &nobody) index_->Remove(*before);
  for (const std::string& label : after.specimens()) {
    if (index_->OwnerOf(label) != nullptr) return false;
  }
  index_->Add(after);
  trace_.NoteActivity(entry.id.writer(), entry.event);
  return Replace(journal, std::move(after));
}

// Whether the same laboratory results, and no others, are the person's afterwards.
bool KeptFold::KeepsLabResults(const Recorded& before, const Recorded& after) const {
  const auto named = [this](const std::string& subject) {
    return trace_.lab_subjects.contains(subject);
  };
  if (before.hashes.empty() && named(PersonSubject(after.person.psu(), after.person.id())))
    return false;
  const std::vector<std::string> labels = after.specimens();
  return labels == before.specimens() ||
         (before.history.empty() &&
          std::none_of(labels.begin(), labels.end(),
                       [&](const std::string& label) { return named(SpecimenSubject(label)); }));
}

// Puts the person into their PSU, and works out again all that follows from them.
bool KeptFold::Replace(const TeamJournal& journal, Recorded after) {
  const v1::Plan& plan = *journal.plan().plan;
  const std::string id = after.person.psu();
  PsuPeople& psu = results_.people[id];
  const std::optional<size_t> visit = journal.route().FindVisit(id);
  const auto conclude = [&](Recorded* recorded) {
    Warnings warnings;
    if (recorded != nullptr) {
      recorded->invited = IsInvited(plan, psu, recorded->person);
      ConcludePerson(recorded->person.test(), recorded->specimens(), results_.case_definition,
                     *recorded, warnings);
    }
    CheckSample(plan, id, psu, warnings);
    if (visit) FollowPeople(psu, results_.stops[*visit], warnings);
    return warnings;
  };
  auto at = psu.people.begin() + static_cast<ptrdiff_t>(RankOfId(psu.people, after.person.id()));
  const bool known = at != psu.people.end() && at->person.id() == after.person.id();
  const Warnings before = conclude(known ? &*at : nullptr);
  if (!known) at = psu.people.emplace(at);
  *at = std::move(after);
  ++psu.records;
  // With nobody examined, the stop would go back to the counts of its close.
  if (visit && results_.stops[*visit].source == Source::kPeople) {
    at->invited = IsInvited(plan, psu, at->person);
    if (AddUp(psu).counts.examined() == 0) return false;
  }
  return Reword(before, conclude(&*at));
}

// A warning's values can be changed in place. Where a new one belongs, only a full fold knows.
bool KeptFold::Reword(const Warnings& before, const Warnings& after) {
  if (before.size() != after.size()) return false;
  Warnings& all = results_.warnings;
  for (size_t i = 0; i < before.size(); ++i) {
    if (before[i].kind != after[i].kind) return false;
    if (before[i].values == after[i].values) continue;
    const auto found = std::find_if(all.begin(), all.end(), [&](const Warning& warning) {
      return warning.kind == before[i].kind && warning.values == before[i].values;
    });
    if (found == all.end()) return false;
    *found = after[i];
    results_.conflicts[static_cast<size_t>(found - all.begin())] = found->Text();
  }
  return true;
}

}  // namespace caravan
