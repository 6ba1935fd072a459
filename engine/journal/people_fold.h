// From every tablet's records of people to one record for each person.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/journal/people.h"
#include "engine/journal/team_journal.h"

namespace caravan {

class PeopleFold {
 public:
  struct Entry {
    v1::EventId id;
    Place place;
    v1::Event event;  // A Person or a SecondStage.
    bool adopted = false;
  };
  using Reject = absl::FunctionRef<void(const Entry&, const char* cause, absl::string_view why)>;

  explicit PeopleFold(const TeamJournal* journal) : journal_(journal) {}

  // Where two records of one person stand and neither edits the other, the one added later holds.
  void Add(v1::EventId id, Place place, v1::Event event, bool adopted);

  // Replays each second-stage sample, and hands `reject` what cannot count.
  absl::StatusOr<std::map<std::string, PsuPeople>> Resolve(std::vector<std::string>& conflicts,
                                                           Reject reject);

  // In order; a later result replaces an earlier one.
  void AddLab(const v1::LabResult& result);
  void ApplyLab(std::map<std::string, PsuPeople>& people,
                std::vector<std::string>& conflicts) const;

 private:
  using Entries = std::vector<const Entry*>;
  using Visible = absl::FunctionRef<bool(const Entry&)>;

  // For each id, in order, the records that no visible one edits. The last of them holds.
  std::map<absl::string_view, Entries> Heads(const Entries& records, Visible visible) const;
  absl::Status ReplaySample(const Entry& sample, const Entries& records) const;
  absl::Status ResolvePsu(const std::string& id, const Entries& records, PsuPeople& psu,
                          std::vector<std::string>& conflicts, Reject reject) const;

  const TeamJournal* journal_;
  std::deque<Entry> entries_;
  std::map<std::string, Entries> people_;                     // By PSU.
  std::map<std::string, Entries> samples_;                    // By PSU.
  std::unordered_multimap<std::string, const Entry*> edits_;  // By the hash that they supersede.

  struct LabWord {
    size_t order = 0;
    v1::Test test = v1::TEST_PENDING;
  };
  std::unordered_map<std::string, LabWord> by_specimen_;
  std::map<std::pair<std::string, std::string>, LabWord> by_person_;
  size_t lab_words_ = 0;
};

}  // namespace caravan
