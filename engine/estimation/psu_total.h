// The second stage: from the people examined in a PSU to its number of cases.
#pragma once

#include <algorithm>

namespace caravan {

struct PsuTotal {
  double cases = 0;     // Y_h = N_h f
  double variance = 0;  // v_h
};

// Treats the examined as a simple random sample of the eligible. `eligible` is 0 when it was not
// counted. Requires examined > 0.
inline PsuTotal ExpandToPsu(double population, double eligible, double examined, double positive) {
  const double share = positive / examined;
  const double listed = eligible > 0 ? eligible : std::max(population, examined);
  if (examined < 2) return {population * share, 0};
  return {population * share,
          population * population * (1 - examined / listed) * share * (1 - share) / (examined - 1)};
}

}  // namespace caravan
