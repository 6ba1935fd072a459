// What many trials show, each figure with its Monte Carlo standard error.
#pragma once

#include <vector>

#include "engine/simulation/trial.h"

namespace caravan {

struct Figure {
  double value = 0;
  double error = 0;

  // Taking the two to be independent. Not finite if `base` is 0.
  Figure Over(const Figure& base) const;
};

struct Distribution {
  Figure mean;
  std::array<double, 5> quantiles = {};  // At kQuantiles.
};
constexpr std::array<double, 5> kQuantiles = {0.05, 0.25, 0.5, 0.75, 0.95};

struct Accuracy {
  // As shares of the truth.
  Figure bias;
  Figure rmse;
  Figure width;
  Figure coverage;
  Figure variance_ratio;  // The mean variance estimate over the mean squared error.
};

// Linear, as in Mecatti et al. 2023, section 7.3. The defaults are theirs, for Kenya in 2016, in
// US$.
struct CostRates {
  double fixed = 2'900'000;
  double per_psu = 18'900;
  double per_person = 6.5;
  double per_distance = 0;
  double per_hour = 0;  // Of driving.
};

struct TrialSummary {
  Distribution psus, examined, cases, distance, cost;
  // Its mean is the mean cost over the mean cases, since a survey may find none.
  Distribution cost_per_case;
  std::vector<Accuracy> estimators;
  Distribution hours = {};
};

// `totals` has each truth's. With several, the errors cover their differences too. Requires two
// results.
TrialSummary Summarise(std::span<const TrialResult> results, size_t estimators,
                       std::span<const double> totals, double population, const CostRates& rates);

}  // namespace caravan
