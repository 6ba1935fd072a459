// The people of a PSU, as the journal now has them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "caravan/v1/events.pb.h"
#include "engine/journal/households/households.h"

namespace caravan {

// The words for each value, in commands, JSON and exports.
inline constexpr std::array<const char*, 3> kSexNames = {"unknown", "female", "male"};
inline constexpr std::array<const char*, 6> kParticipationNames = {"not_yet", "yes",     "absent",
                                                                   "refused", "too_ill", "other"};
inline constexpr std::array<const char*, 3> kScreeningNames = {"not_done", "negative", "positive"};
inline constexpr std::array<const char*, 4> kTestNames = {"not_collected", "pending", "negative",
                                                          "positive"};

// What a participant is, for an estimate. One who screened negative needs no test to be negative;
// anyone else without one is not negative but unknown.
enum class Finding { kNegative, kPositive, kPending, kNotCollected };

// One result from a laboratory.
struct LabEntry {
  v1::LabResult result;
  std::string source;  // The file's name.
  int64_t unix_ms = 0;
  bool withdrawn = false;  // By a later result of the same test.
};

// Different values of one field, entered by writers that had not heard from each other.
struct FieldConflict {
  struct Entered {
    std::string value;
    std::string writer;
  };
  std::string field;  // A PersonField's key, or "removed".
  std::vector<Entered> values;
};

// Where several tablets each added the same id, they may have meant different people.
struct PersonVersion {
  std::string writer;
  v1::Person person;  // What that tablet's person would be alone,
  v1::Person rest;    // and what would be left under the id.
};

// An id or a specimen that another person has too.
struct Clash {
  std::string field;  // "id" or "specimen".
  std::string value;
  std::string other_psu;
  std::string other_id;
};

struct Recorded {
  v1::Person person;                // All that was entered, merged field by field.
  std::vector<std::string> hashes;  // Of the records that no other edits.
  std::optional<v1::Test> lab;      // What the laboratory's results come to, where they decide.
  bool invited = false;             // Eligible, and selected by any draws inside the PSU.
  std::vector<FieldConflict> conflicts = {};
  std::vector<PersonVersion> versions = {};  // Only while they are in conflict.
  std::vector<Clash> clashes = {};
  std::vector<LabEntry> history = {};  // Oldest first.
  std::optional<v1::Test> concluded =
      {};  // From the team's test, the history and the case definition.

  // Every label, those in conflict included.
  std::vector<std::string> specimens() const;
  v1::Test test() const { return concluded.value_or(lab.value_or(person.test())); }
  bool counts() const { return invited && person.participation() == v1::PARTICIPATION_TOOK_PART; }
  Finding finding() const;
};

struct PsuPeople {
  std::vector<Recorded> people;  // By id.
  std::optional<v1::SecondStage> sample;
  uint64_t records = 0;                 // All that went into these, edits and doubles included.
  std::vector<Recorded> misfiled = {};  // In a PSU that is no stop, and so in quarantine.
  PsuHouseholds households = {};
  std::vector<std::string> former_ids = {};  // Of those who were removed, or given a new one.
};

struct PeopleSum {
  v1::Counts counts;
  uint64_t invited = 0;
  uint64_t not_seen = 0;  // Invited, with neither a result nor a reason.
  uint64_t screened_positive = 0;
};
PeopleSum AddUp(const PsuPeople& psu);

// A simple random sample: the `take` ids with the smallest uniforms, sorted. It depends on the set
// of ids and not on their order, so another tablet with the same list draws the same.
std::vector<std::string> DrawPeople(absl::string_view leg_key, absl::string_view psu,
                                    const std::vector<std::string>& listed, size_t take);

}  // namespace caravan
