// A copy of a frozen plan for training, which tells nothing of the real plan's draws.
#pragma once

#include <string>

#include "server/store/survey.h"

namespace caravan {

// The copy has a new secret seed. A sample that was drawn with the plan is drawn again, from the
// PSUs that the plan holds. The plan keeps neither the columns to balance on nor the whole road
// map, so that sample is not balanced, and its routes go by straight lines.
absl::StatusOr<FrozenPlan> RehearsalPlan(Survey& survey, const std::string& title);

// Gives each PSU of the rehearsal the polygon that it has in the real survey.
absl::Status CopyBoundaries(Survey& real, Survey& rehearsal);

}  // namespace caravan
