// The households of a PSU and the draws among them, as the journal now has them.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/events.pb.h"
#include "caravan/v1/plan.pb.h"

namespace caravan {

// The words for each value, in commands, JSON and exports.
inline constexpr std::array<const char*, 4> kRecordingNames = {"any", "counts", "people",
                                                               "households"};
inline constexpr std::array<const char*, 5> kOutcomeNames = {"not_visited", "nobody_home", "vacant",
                                                             "refused", "answered"};

struct ListedHousehold {
  struct Version {
    std::string writer;
    v1::Household household;
  };

  v1::Household household;
  std::string lister;               // The tablet that first recorded it.
  std::vector<std::string> hashes;  // Of the records that no other edits.
  // Only while tablets differ: each listed a household under this id, or one moved or removed it.
  std::vector<Version> versions = {};
};

// How a household came into the sample.
struct HouseholdChance {
  uint32_t segment = 0;
  double of_segment = 1;
  double within_segment = 1;
};

struct PsuHouseholds {
  std::vector<ListedHousehold> list;  // By id.
  std::vector<uint32_t> segment_sizes;
  // The probability of each segment that was drawn. A PSU that is not cut is its segment 0.
  std::map<uint32_t, double> drawn_segments = {{0, 1.0}};
  std::map<uint32_t, v1::SecondStage> samples;     // Of households, by segment.
  std::map<std::string, v1::SecondStage> members;  // The draw of one, by household.

  bool cut() const { return !segment_sizes.empty(); }
  // Where `id` is in `list`, or would be inserted.
  size_t RankOf(const std::string& id) const;
  // Null if it is not listed.
  const ListedHousehold* Find(const std::string& id) const;
  // 0 where the PSU is not cut, whatever the record says.
  uint32_t SegmentOf(const v1::Household& household) const {
    return cut() ? household.segment() : 0;
  }
  uint64_t ListedIn(uint32_t segment) const;
  // The households to draw in each drawn segment; 0 for all.
  uint32_t TakePerSegment(const v1::HouseholdPlan& plan) const;
  // Nothing unless it is in the sample. A draw fixes this, whatever is edited afterwards.
  std::optional<HouseholdChance> ChanceOf(const v1::HouseholdPlan& plan,
                                          const v1::Household& household) const;
  // Of the person's being invited, once their household is in the sample. 0 if they were not.
  double MemberChance(const v1::HouseholdPlan& plan, const v1::Person& person) const;
};

}  // namespace caravan
