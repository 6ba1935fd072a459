// What a plan freezes of its waves.
#pragma once

#include <vector>

#include "server/planning/plan_draft.h"

namespace caravan {

// That of engine/model. A change to any number that it gives needs a new version, beside the old.
constexpr uint32_t kWaveModelVersion = 1;

// Checks the options, writes them into the plan, and sets draft.waves.
absl::Status PrepareWaves(const Frame& frame, const PlanOptions& options, PlanDraft& draft);

// Of a frozen plan, with its strata in the order of NumberStrata().
WaveSizes WaveSizesOf(const v1::Plan& plan);
// Each wave's size.
std::vector<uint32_t> WaveTotals(const v1::Plan& plan);

}  // namespace caravan
