// The choice of γ that does least badly (Liu et al., section 5.1), from exact variances.
#pragma once

#include <span>
#include <vector>

#include "engine/simulation/random.h"

namespace caravan {

struct GammaRange {
  double low = 0;  // The true γ lies between these, and so do the candidates.
  double high = 1;
  uint32_t steps = 19;
  // 0 for one γ over the whole map (their series E). Else that many truths, each with a γ drawn
  // for every PSU (series R).
  uint32_t random_truths = 0;
};

struct GammaRisk {
  double gamma = 0;
  double worst = 0;  // Over the truths: the standard deviation, over that of the best design.
};

// For `positions` draws from the exact density, and `people` shared by equation 8.
// Requires 0 < low <= high < 1, two steps, and known cases below each population.
std::vector<GammaRisk> GammaRisks(std::span<const double> populations,
                                  std::span<const double> known_cases, const GammaRange& range,
                                  double positions, double people, Random& random);

}  // namespace caravan
