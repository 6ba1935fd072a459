// What a plan keeps of its road map.
#pragma once

#include "server/planning/frame_roads.h"
#include "server/planning/plan_draft.h"

namespace caravan {

// Checks the options that go with a road map, and marks the plan as having one.
absl::Status SetRoadChoices(const PlanOptions& options, PlanDraft& draft);

// Notes the driving of the next team.
void AddTeamDrive(const Drive& drive, v1::Plan& plan);

// Gives every PSU of the legs its node.
void PutLegsOnRoads(const PlacedRoads& rows, std::vector<LegDraft>& legs);

// Writes into the plan the part of `roads` that the legs' nodes need, and renumbers those.
void KeepRoads(const PlacedRoads& roads, PlanDraft& draft);

}  // namespace caravan
