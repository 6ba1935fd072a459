// The second stage: from the people examined in a PSU to its number of cases.
#pragma once

#include <algorithm>

namespace caravan {

struct PsuTotal {
  double cases = 0;     // Y_h = N_h f
  double variance = 0;  // v_h
};

// Examined / eligible. `eligible` is 0 when it was not counted.
inline double SamplingFraction(double population, double eligible, double examined) {
  return examined / (eligible > 0 ? eligible : std::max(population, examined));
}

}  // namespace caravan
