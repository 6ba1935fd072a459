// How far each household has come: for the teams' lists, the weights and the exports alike.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/journal/people/people.h"
#include "engine/support/json_fields.h"

namespace caravan {

enum class HouseholdState {
  kListed,    // Its segment's households have not been drawn yet.
  kNotDrawn,  // Or it lies in no drawn segment.
  kToVisit,
  kToDraw,      // Its members are listed, and one is still to be drawn.
  kInProgress,  // Someone who is invited has not been seen yet.
  kRevisit,     // Nobody was home, or someone who is invited was absent.
  kDone,
  kRefused,
  kVacant,
};
inline constexpr std::array<const char*, 9> kHouseholdStateNames = {
    "listed",  "not_drawn", "to_visit", "to_draw", "in_progress",
    "revisit", "done",      "refused",  "vacant"};

// It points into the PSU's records.
struct HouseholdProgress {
  const ListedHousehold* listed = nullptr;
  std::optional<HouseholdChance> chance;
  std::vector<const Recorded*> members = {};
  uint32_t eligible = 0, invited = 0, took_part = 0;
  HouseholdState state = HouseholdState::kListed;

  // In the sample, and it is known whom it has to invite.
  bool answered() const;
};

// One for each listed household, in their order.
std::vector<HouseholdProgress> ProgressOfHouseholds(const v1::HouseholdPlan& plan,
                                                    const PsuPeople& psu);

struct HouseholdTally {
  uint64_t listed = 0, drawn = 0;
  // Of those drawn. `left` have had no visit, or one that is not finished.
  uint64_t done = 0, left = 0, revisit = 0, refused = 0, vacant = 0;
  CARAVAN_JSON_FIELDS(HouseholdTally, listed, drawn, done, left, revisit, refused, vacant)

  void Add(const std::vector<HouseholdProgress>& households);
};

std::string HouseholdTallyText(const HouseholdTally& tally);

// Tells of the households and people that the PSU's draws leave out of the estimate.
void CheckHouseholds(const v1::HouseholdPlan& plan, const std::string& id, const PsuPeople& psu,
                     Warnings& warnings);

}  // namespace caravan
