// Adaptive cluster sampling on a road map.
#pragma once

#include "server/planning/plan_draft.h"

namespace caravan {

// Notes each team's driving through its initial sample. On the shortest route it first gives each
// team domains that lie together by road. Requires options.roads, and the legs.
void PutDomainsOnRoads(const Frame& frame, const PlanOptions& options, PlanDraft& draft);

}  // namespace caravan
