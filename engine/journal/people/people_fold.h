// From every tablet's records of people, and the laboratory's results, to one record for each
// person.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/journal/fold/team_journal.h"
#include "engine/journal/people/people.h"
#include "engine/support/warning.h"

namespace caravan {

struct FoldTrace;

class PeopleFold {
 public:
  struct Entry {
    v1::EventId id;
    Place place;
    v1::Event event;  // A Person, a Household or a SecondStage.
    bool adopted = false;
  };
  using Reject = absl::FunctionRef<void(const Entry&, const char* cause, absl::string_view why)>;

  explicit PeopleFold(const TeamJournal* journal, FoldTrace* trace = nullptr)
      : journal_(journal), trace_(trace) {}

  // Where two records enter different values in one field and neither knew of the other, the one
  // added later holds until someone chooses.
  void Add(v1::EventId id, Place place, v1::Event event, bool adopted);

  // Merges the records, replays each draw, and hands `reject` what cannot count.
  absl::StatusOr<std::map<std::string, PsuPeople>> Resolve(Warnings& conflicts, Reject reject);

  // In order; a later result of the same test withdraws an earlier one.
  void AddLab(LabEntry entry);
  void AddLab(const v1::LabResult& result) { AddLab(LabEntry{result, ""}); }
  void ApplyLab(std::map<std::string, PsuPeople>& people, const v1::CaseDefinition& definition,
                Warnings& conflicts) const;

  // The same, with the conflicts as sentences and with any positive making a case.
  absl::StatusOr<std::map<std::string, PsuPeople>> Resolve(std::vector<std::string>& conflicts,
                                                           Reject reject);
  void ApplyLab(std::map<std::string, PsuPeople>& people,
                std::vector<std::string>& conflicts) const;

 private:
  using Entries = std::vector<const Entry*>;

  // The records of everyone who was ever in that household of a PSU; with none, in the PSU.
  using RecordsOf = absl::FunctionRef<Entries(const std::string& household)>;

  void ResolveHouseholds(const std::string& id, const Entries& records, PsuPeople& psu,
                         Reject reject) const;
  absl::Status ResolveSample(const Entry& sample, const Entries& households, RecordsOf people,
                             PsuPeople& psu) const;

  const TeamJournal* journal_;
  FoldTrace* trace_;
  std::deque<Entry> entries_;
  std::vector<LabEntry> lab_;
};

}  // namespace caravan
