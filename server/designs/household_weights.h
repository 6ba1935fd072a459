// How many of a PSU's people each invited person stands for, where households were listed.
#pragma once

#include <memory>
#include <vector>

#include "engine/estimation/household_stages.h"
#include "engine/journal/households/household_progress.h"
#include "server/store/team_state.h"

namespace caravan {

struct HouseholdWeights {
  struct Member {
    uint32_t household = 0;  // Into HouseholdStages::segment_of.
    double stands_for = 0;   // 0 unless they are invited.
  };

  HouseholdStages stages;       // Its segments are those drawn, in the order of their numbers.
  std::vector<Member> members;  // One for each of the PSU's people.
  double people = 0;            // The estimate of all who are eligible there.
};

// Whether the household is one of the sample's units: it answered, or nobody lives there.
bool IsAccountedFor(const HouseholdProgress& household);

// One over the chances of the segment, the household and the member. The households that answered
// then stand for the occupied ones of their PSU that did not.
HouseholdWeights WeighHouseholds(const v1::HouseholdPlan& plan, const PsuPeople& psu);

// Null unless the plan lists households and the stop is the sum of its people.
std::shared_ptr<const HouseholdWeights> HouseholdWeightsAt(const TeamState& team, size_t stop);

}  // namespace caravan
