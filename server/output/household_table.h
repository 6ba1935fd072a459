#pragma once

#include <vector>

#include "server/output/sheet.h"
#include "server/store/team_state.h"

namespace caravan {

// One row for each listed household, with its chances and how far it came, and one with no
// household for a drawn segment that has none. Requires a plan that lists households.
Sheet HouseholdsSheet(const std::vector<TeamState>& teams);

// The columns that the people table gains in such a plan, and their cells for one person.
// `listed_weight` is their weight where PSUs weigh by their lists.
std::vector<std::string> StageColumns();
Cells StageCells(const v1::HouseholdPlan& plan, const PsuHouseholds& households,
                 const Recorded& recorded, double listed_weight);

}  // namespace caravan
