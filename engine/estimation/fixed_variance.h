// The variance estimator that suits each fixed-size design.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/sampling/places.h"

namespace caravan {

// What the variance needs to know of how a sample was drawn.
struct FixedLayout {
  // How a PSU was drawn in a survey of waves. Its term's probability is then 1 / its weight.
  struct InWave {
    uint32_t wave = 0;
    double probability = 1;  // Given the earlier waves.
    double share = 1;        // That of its wave in the estimate; 0 leaves the PSU out.
  };
  struct Psu {
    uint32_t stratum = 0;
    Spot spot = {};                        // If `spread`.
    std::span<const double> balance = {};  // The variables that the design balanced on.
    double squared_weights = 0;            // With replacement: summed over the times it was drawn.
    // By how much its stratum's sample overstates that stratum's people, and each balanced total.
    double excess_people = 0;
    std::vector<double> excess_balance = {};
    std::optional<InWave> wave = {};  // All have one, or none.
  };

  bool spread = false;
  std::vector<Psu> psus;
  // With replacement: each stratum's number of draws. Else empty.
  std::vector<uint32_t> draws;
  // Further hits on certain PSUs leave the number of the others to chance.
  bool random_size = false;
};

struct FixedTerm {
  double probability = 1;
  double value = 0;
  double within = 0;    // Its second-stage variance.
  double residual = 0;  // From the whole sample's rate, for a stratum with no other random PSU.
};

struct FixedVariance {
  double variance = 0;    // Of Σ value / probability.
  int freedom = 0;        // PSUs, less the strata and the balancing variables.
  int lonely_strata = 0;  // Those with one PSU that was left to chance.
};

// `terms` has one for each of the layout's PSUs. `rate` is what the residuals were taken from,
// unless the estimate is calibrated to the people.
FixedVariance VarianceOf(const FixedLayout& layout, std::span<const FixedTerm> terms,
                         double rate = 0);

}  // namespace caravan
