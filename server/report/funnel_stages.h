// The funnel as a flow: each stage is the next one and those who leave before it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "server/analysis/estimate_result.h"

namespace caravan {

struct FunnelCount {
  const char* label;  // In English, to be translated.
  uint64_t people;
};

struct FunnelStage {
  const char* label;
  uint64_t people;
  std::vector<FunnelCount> exits = {};   // None of them is 0.
  std::optional<FunnelCount> part = {};  // Some of the stage's own people.
  bool of_cases = false;                 // Only the last is.
};

// Where nobody was recorded one by one, it starts from those examined.
std::vector<FunnelStage> FunnelStagesOf(const EstimateResult& estimate);

}  // namespace caravan
