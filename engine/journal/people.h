// The people of a PSU, as the journal now has them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "caravan/v1/events.pb.h"

namespace caravan {

// The words for each value, in commands, JSON and exports.
constexpr std::array<const char*, 3> kSexNames = {"unknown", "female", "male"};
constexpr std::array<const char*, 6> kParticipationNames = {"not_yet", "yes",     "absent",
                                                            "refused", "too_ill", "other"};
constexpr std::array<const char*, 3> kScreeningNames = {"not_done", "negative", "positive"};
constexpr std::array<const char*, 4> kTestNames = {"not_collected", "pending", "negative",
                                                   "positive"};

// What a participant is, for an estimate. One who screened negative needs no test to be negative;
// anyone else without one is not negative but unknown.
enum class Finding { kNegative, kPositive, kPending, kNotCollected };

struct Recorded {
  v1::Person person;                // The tablets' latest word.
  std::vector<std::string> hashes;  // Of that record, and of any that differ from it unedited.
  std::optional<v1::Test> lab;      // The laboratory's latest word, which beats it.
  bool invited = false;             // Eligible, and in the second-stage sample if one was drawn.

  v1::Test test() const { return lab.value_or(person.test()); }
  bool counts() const { return invited && person.participation() == v1::PARTICIPATION_TOOK_PART; }
  Finding finding() const;
};

struct PsuPeople {
  std::vector<Recorded> people;  // By id.
  std::optional<v1::SecondStage> sample;
  uint64_t records = 0;  // All that went into these, edits and doubles included.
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
