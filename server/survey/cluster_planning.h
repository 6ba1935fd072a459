// The legs of an adaptive cluster survey: one for each domain, with its initial sample and links.
#pragma once

#include <span>
#include <vector>

#include "engine/sampling/legs.h"
#include "server/survey/planning.h"

namespace caravan {

// A leg, before the frame's columns are put in it.
struct LegDraft {
  LegCut cut;
  v1::Leg leg = {};
  std::optional<uint32_t> max_added = {};
};

// `rows` are the frame's, domain after domain, and `lengths` counts each domain's.
absl::StatusOr<std::vector<LegDraft>> DraftClusterLegs(const Frame& frame,
                                                       std::span<const size_t> rows,
                                                       std::span<const uint32_t> lengths,
                                                       const PlanOptions& options,
                                                       FrozenPlan& frozen);

}  // namespace caravan
