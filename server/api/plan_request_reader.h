// The arguments that the routes of planning share.
#pragma once

#include "engine/simulation/trial_summary.h"
#include "server/api/dashboard_routes.h"
#include "server/planning/plan_request.h"

namespace caravan {

// The frame and every option, and then a check that no argument is left over. A file is either
// uploaded, or named in `saved_files`, a list of "KEY ID NAME" for files of the saved draft.
absl::StatusOr<PlanRequest> ReadPlanRequest(ApiCall& call);

// `cost_fixed`, `cost_per_psu` and the like. One that is absent keeps its default.
CostRates ReadCostRates(Arguments& arguments);

}  // namespace caravan
