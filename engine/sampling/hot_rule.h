// Condition D: when a closed PSU makes the design adapt.
#pragma once

#include <cstdint>

namespace caravan {

struct HotRule {
  double threshold = 0;    // A share of those examined.
  uint64_t min_cases = 0;  // A count. It replaces the threshold when it is not 0.

  // Division, not multiplication: 5 / 1000 rounds to the very double that "0.005" is read as.
  bool IsHot(uint64_t trigger, uint64_t examined) const {
    if (min_cases > 0) return trigger >= min_cases;
    return examined > 0 &&
           static_cast<double>(trigger) / static_cast<double>(examined) >= threshold;
  }
};

}  // namespace caravan
