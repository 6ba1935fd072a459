#include "engine/journal/people/people_fold.h"

#include <algorithm>
#include <set>
#include <string_view>

#include "absl/strings/str_join.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/fold/fold_trace.h"
#include "engine/journal/households/household_draws.h"
#include "engine/journal/households/household_merge.h"
#include "engine/journal/people/people_rules.h"
#include "engine/journal/people/person_merge.h"
#include "engine/journal/people/sample_parts.h"
#include "engine/journal/people/sample_replay.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr WarningKind kPersonConflict = {
    "person_conflict",
    "PSU {psu}: two tablets differ on person {person}: {field} is {values}. Choose one",
    Audience::kCoordinator};
constexpr WarningKind kSharedId = {"shared_id",
                                   "PSU {psu}: person {person} is also recorded in PSU "
                                   "{other_psu}; remove one, or give one a new id",
                                   Audience::kCoordinator};
constexpr WarningKind kSharedSpecimen = {
    "shared_specimen",
    "PSU {psu}: person {person} has specimen {specimen}, and so has person {other}. The "
    "laboratory's results for it are not used until one of them is corrected",
    Audience::kCoordinator};
constexpr WarningKind kLabResultsUnused = {
    "laboratory_results_unused",
    "{count} laboratory results no longer match exactly one person, and are not used: {subjects}",
    Audience::kCoordinator};

std::string OffRoute(const std::string& psu) {
  return absl::StrCat("PSU ", psu, " is not a stop of this team");
}

std::string SubjectOf(const v1::LabResult& result) {
  return result.specimen().empty() ? PersonSubject(result.psu(), result.person())
                                   : SpecimenSubject(result.specimen());
}

void TracePerson(const MergedPerson& merged, FoldTrace& trace) {
  std::vector<Place> places;
  for (const PeopleFold::Entry* entry : merged.records) {
    if (entry->adopted) return;
    places.push_back(entry->place);
  }
  trace.records[merged.recorded.person.id()] = std::move(places);
}

void TellConflicts(const Recorded& recorded, Warnings& conflicts) {
  for (const FieldConflict& conflict : recorded.conflicts) {
    const std::string values = absl::StrJoin(
        conflict.values, " or ", [](std::string* text, const FieldConflict::Entered& entered) {
          absl::StrAppend(text, entered.value.empty() ? "blank" : entered.value, " (",
                          ShortName(entered.writer), ")");
        });
    conflicts.push_back({&kPersonConflict,
                         {{"psu", recorded.person.psu()},
                          {"person", recorded.person.id()},
                          {"field", conflict.field},
                          {"values", values}}});
  }
}

void FindClashes(std::map<std::string, PsuPeople>& people, Warnings& conflicts) {
  size_t count = 0;
  for (const auto& psu : people) count += psu.second.people.size();
  std::unordered_map<std::string_view, Recorded*> ids(count);
  std::unordered_map<std::string, Recorded*> specimens;
  const auto clash = [](const char* field, const std::string& value, Recorded& a, Recorded& b) {
    a.clashes.push_back({field, value, b.person.psu(), b.person.id()});
    b.clashes.push_back({field, value, a.person.psu(), a.person.id()});
  };
  for (auto& psu : people) {
    for (Recorded& recorded : psu.second.people) {
      const std::string& id = recorded.person.id();
      if (Recorded* first = ids.emplace(id, &recorded).first->second; first != &recorded) {
        clash("id", id, recorded, *first);
        conflicts.push_back(
            {&kSharedId, {{"psu", psu.first}, {"person", id}, {"other_psu", first->person.psu()}}});
      }
      for (const std::string& label : recorded.specimens()) {
        Recorded* first = specimens.emplace(label, &recorded).first->second;
        if (first == &recorded) continue;
        clash("specimen", label, recorded, *first);
        conflicts.push_back({&kSharedSpecimen,
                             {{"psu", psu.first},
                              {"person", id},
                              {"specimen", label},
                              {"other", first->person.id()}}});
      }
    }
  }
}

bool IsShared(const Recorded& recorded, const std::string& label) {
  return std::any_of(recorded.clashes.begin(), recorded.clashes.end(), [&](const Clash& clash) {
    return clash.field == "specimen" && clash.value == label;
  });
}

void AppendTexts(const Warnings& warnings, std::vector<std::string>& texts) {
  for (const Warning& warning : warnings) texts.push_back(warning.Text());
}

}  // namespace

void PeopleFold::Add(v1::EventId id, Place place, v1::Event event, bool adopted) {
  if (trace_ != nullptr) {
    trace_->named.insert(event.person().supersedes().begin(), event.person().supersedes().end());
    for (const std::string& hash : event.household().supersedes()) trace_->named.insert(hash);
    if (event.has_household()) trace_->households.insert(event.household().id());
    for (const v1::EventId& head : event.second_stage().heads()) trace_->named.insert(head.hash());
  }
  entries_.push_back({std::move(id), place, std::move(event), adopted});
}

void PeopleFold::ResolveHouseholds(const std::string& id, const Entries& records, PsuPeople& psu,
                                   Reject reject) const {
  const bool off_route = journal_->route().ProspectOf(id) == Prospect::kNever;
  for (const Entry* entry : records) {
    if (entry->id.writer() == journal_->store().identity().server_key) continue;
    if (off_route) {
      reject(*entry, "not_selected", OffRoute(id));
    } else {
      ++psu.records;
    }
  }
  if (!off_route) psu.households.list = MergeHouseholds(records);
}

absl::Status PeopleFold::ResolveSample(const Entry& sample, const Entries& households,
                                       RecordsOf people, PsuPeople& psu) const {
  const v1::SecondStage& drawn = sample.event.second_stage();
  if (journal_->route().ProspectOf(drawn.psu()) == Prospect::kNever)
    return Refused(OffRoute(drawn.psu()));
  if (drawn.stage() == v1::SecondStage::STAGE_MEMBER)
    return ReplayHouseholdDraw(*journal_, sample, people(drawn.household()), psu.households);
  if (drawn.stage() != v1::SecondStage::STAGE_PEOPLE)
    return ReplayHouseholdDraw(*journal_, sample, households, psu.households);
  RETURN_IF_ERROR(ReplaySample(*journal_, sample, people("")));
  if (psu.sample) return Refused("the sample of PSU ", drawn.psu(), " had been drawn already");
  psu.sample = drawn;
  return absl::OkStatus();
}

absl::StatusOr<std::map<std::string, PsuPeople>> PeopleFold::Resolve(Warnings& conflicts,
                                                                     Reject reject) {
  const std::string& server = journal_->store().identity().server_key;
  const v1::Plan& plan = *journal_->plan().plan;
  Entries records;
  std::map<std::string, Entries> samples;
  std::map<std::string, Entries> households;
  std::unordered_map<std::string_view, size_t>
      most_people;  // By PSU, unless some were moved there.
  for (const Entry& entry : entries_) {
    if (entry.event.has_second_stage()) {
      samples[entry.event.second_stage().psu()].push_back(&entry);
    } else if (const absl::Status status = CheckListing(entry.event, plan); !status.ok()) {
      reject(entry, "does_not_replay", status.message());
    } else if (entry.event.has_household()) {
      households[entry.event.household().psu()].push_back(&entry);
    } else {
      records.push_back(&entry);
      most_people[entry.event.person().psu()] += entry.event.person().supersedes().empty() ? 1 : 0;
    }
  }

  std::map<std::string, PsuPeople> result;
  // For each PSU with a sample of people, or each of its households where one member is drawn.
  using List = std::pair<std::string_view, std::string_view>;
  std::map<List, std::set<const Entry*>> ever_listed;
  const bool draws_people = !plan.has_households() || plan.households().one_person();
  auto at = result.end();
  bool off_route = false;
  MergePeople(records, [&](MergedPerson& merged) {
    const std::string& id = merged.recorded.person.psu();
    if (at == result.end() || at->first != id) {
      at = result.try_emplace(id).first;
      at->second.people.reserve(most_people[id]);
      off_route = journal_->route().ProspectOf(id) == Prospect::kNever;
    }
    const std::vector<std::string>& heads = merged.recorded.hashes;
    const bool withdrawn = merged.recorded.person.withdrawn();
    const bool misfiled = !withdrawn && off_route;
    PsuPeople& psu = at->second;
    std::optional<List> last_list;
    for (const Entry* entry : merged.records) {
      const v1::Person& then = entry->event.person();
      const List list = {then.psu(), plan.has_households() ? then.household() : std::string_view()};
      if (last_list != list && draws_people && samples.contains(then.psu()))
        ever_listed[list].insert(merged.records.begin(), merged.records.end());
      last_list = list;
      if (withdrawn || then.id() != merged.recorded.person.id())
        psu.former_ids.push_back(then.id());
      if (entry->id.writer() == server) continue;
      if (misfiled && std::count(heads.begin(), heads.end(), entry->id.hash()) > 0) {
        reject(*entry, "not_selected", OffRoute(id));
      } else {
        ++psu.records;
      }
    }
    if (withdrawn) return;
    if (!misfiled) TellConflicts(merged.recorded, conflicts);
    if (!misfiled && trace_ != nullptr) TracePerson(merged, *trace_);
    (misfiled ? psu.misfiled : psu.people).push_back(std::move(merged.recorded));
  });

  std::unordered_map<const Entry*, size_t> rank(samples.empty() ? 0 : records.size());
  for (size_t i = 0; i < records.size() && !samples.empty(); ++i) rank[records[i]] = i;
  for (const auto& listed : households)
    ResolveHouseholds(listed.first, listed.second, result[listed.first], reject);
  for (const auto& drawn : samples) {
    const auto people = [&](const std::string& household) {
      const auto found = ever_listed.find({drawn.first, household});
      if (found == ever_listed.end()) return Entries();
      Entries listed(found->second.begin(), found->second.end());
      std::sort(listed.begin(), listed.end(),
                [&](const Entry* a, const Entry* b) { return rank[a] < rank[b]; });
      return listed;
    };
    PsuPeople& psu = result[drawn.first];
    for (const JoinedSample& sample : JoinSampleParts(drawn.second)) {
      const absl::Status status =
          sample.complete ? ResolveSample(sample.whole, households[drawn.first], people, psu)
                          : Refused("a part of the sample has not arrived");
      if (!status.ok() && !absl::IsFailedPrecondition(status)) return status;
      for (const Entry* part : sample.parts) {
        if (part->id.writer() == server) continue;
        if (status.ok() || part->adopted) {
          ++psu.records;
        } else {
          reject(*part, "does_not_replay", status.message());
        }
      }
    }
  }
  for (auto& psu : result) {
    for (Recorded& recorded : psu.second.people)
      recorded.invited = IsInvited(plan, psu.second, recorded.person);
    CheckSample(plan, psu.first, psu.second, conflicts);
  }
  FindClashes(result, conflicts);
  return result;
}

void PeopleFold::AddLab(LabEntry entry) {
  if (!v1::Test_IsValid(entry.result.test())) return;
  if (trace_ != nullptr) trace_->lab_subjects.insert(SubjectOf(entry.result));
  lab_.push_back(std::move(entry));
}

void PeopleFold::ApplyLab(std::map<std::string, PsuPeople>& people,
                          const v1::CaseDefinition& definition, Warnings& conflicts) const {
  std::map<std::string, std::vector<size_t>> unused;  // Places in `lab_`, by whom they name.
  bool any_by_id = false;
  for (size_t i = 0; i < lab_.size(); ++i) {
    unused[SubjectOf(lab_[i].result)].push_back(i);
    any_by_id |= lab_[i].result.specimen().empty();
  }
  std::set<std::string> shared_positives;
  for (auto& psu : people) {
    for (Recorded& recorded : psu.second.people) {
      const std::vector<std::string> specimens = recorded.specimens();
      std::vector<size_t> theirs;
      const auto take = [&](const std::string& key) {
        if (const auto found = unused.extract(key))
          theirs.insert(theirs.end(), found.mapped().begin(), found.mapped().end());
      };
      v1::Test field_test = recorded.person.test();
      for (const std::string& label : specimens) {
        if (!IsShared(recorded, label)) {
          take(SpecimenSubject(label));
        } else if (field_test == v1::TEST_POSITIVE && !shared_positives.insert(label).second) {
          field_test = v1::TEST_PENDING;  // One specimen makes one case.
        }
      }
      if (any_by_id) take(PersonSubject(psu.first, recorded.person.id()));
      std::sort(theirs.begin(), theirs.end());
      for (const size_t i : theirs) AddToHistory(lab_[i], specimens.size(), recorded.history);
      ConcludePerson(field_test, specimens, definition, recorded, conflicts);
    }
  }
  if (unused.empty()) return;
  Json subjects = Json::array();
  for (const auto& entry : unused) subjects.push_back(entry.first);
  conflicts.push_back({&kLabResultsUnused, {{"count", unused.size()}, {"subjects", subjects}}});
}

absl::StatusOr<std::map<std::string, PsuPeople>> PeopleFold::Resolve(
    std::vector<std::string>& conflicts, Reject reject) {
  Warnings warnings;
  auto people = Resolve(warnings, reject);
  AppendTexts(warnings, conflicts);
  return people;
}

void PeopleFold::ApplyLab(std::map<std::string, PsuPeople>& people,
                          std::vector<std::string>& conflicts) const {
  Warnings warnings;
  ApplyLab(people, {}, warnings);
  AppendTexts(warnings, conflicts);
}

}  // namespace caravan
