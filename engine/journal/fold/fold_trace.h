// What a fold saw on its way, by which a later record can be added without folding again.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/journal/fold/results.h"

namespace caravan {

// One tablet's records of people and households in one PSU.
struct Activity {
  uint64_t records = 0;
  int64_t last_ms = 0;
  std::string last_person = {}, last_household = {};  // The ids that it added last.
};

struct FoldTrace {
  // By id, where the records of each person who counts are stored, in the fold's order. Empty if
  // one of them was adopted by a ruling.
  std::unordered_map<std::string, std::vector<Place>> records;
  // Hashes of the events that edits and samples name. They may not have arrived yet.
  std::unordered_set<std::string> named;
  // Whom the laboratory's results name, as SpecimenSubject() and PersonSubject() write it.
  std::unordered_set<std::string> lab_subjects;
  std::unordered_set<std::string> households;                       // Every id that one has had.
  std::map<std::string, std::map<std::string, Activity>> activity;  // By writer, and by PSU.

  void NoteActivity(const std::string& writer, const v1::Event& event) {
    const v1::Person& person = event.person();
    const v1::Household& household = event.household();
    Activity& theirs = activity[writer][event.has_person() ? person.psu() : household.psu()];
    if (event.has_person() && person.supersedes().empty()) theirs.last_person = person.id();
    if (event.has_household() && household.supersedes().empty())
      theirs.last_household = household.id();
    ++theirs.records;
    theirs.last_ms = event.unix_ms();
  }
};

// Fills `trace` too, unless it is null.
absl::StatusOr<Results> FoldResults(const TeamJournal& journal, FoldTrace* trace);

}  // namespace caravan
