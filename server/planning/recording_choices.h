// What a plan asks teams to record, and who is eligible.
#pragma once

#include "server/planning/planning.h"

namespace caravan {

// Call it once the plan knows its units. Options that say nothing leave the plan as it is.
absl::Status SetRecording(const PlanOptions& options, v1::Plan& plan);

}  // namespace caravan
