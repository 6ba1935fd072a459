// `pseudo_ht`, `ratio` and `assisted`, for PoSA and CPoSA. docs/methods.md has the formulas.
#pragma once

#include <optional>
#include <vector>

#include "engine/estimation/interval.h"
#include "engine/estimation/psu_total.h"

namespace caravan {

struct SelectedPsu {
  double population = 0;
  double probability = 0;         // At the moment of its draw.
  double guess = 0;               // g_h
  double examined = 0;            // Used only for the limits.
  std::optional<PsuTotal> total;  // None if it could not be reached.
  int draws = 0;  // With replacement, how often it was drawn; `probability` is then 1 / its weight.
};

// All legs together.
struct SequentialSample {
  double population = 0;  // Σ N_h over every decided PSU, selected or not.
  double guess = 0;       // Σ g_h over the same.
  std::vector<SelectedPsu> selected;
  LimitsRule limits = {};
};

struct Estimate {
  double total = 0;
  double variance = 0;  // Of the total.
  double prevalence = 0;
  Interval limits;
};

struct SequentialEstimates {
  Estimate pseudo_ht;
  Estimate ratio;
  Estimate assisted;
  double unreachable_share = 0;  // Of the weighted population; it is filled at the ratio's rate.
  double top_three_share = 0;    // Of the weighted cases, carried by the three largest PSUs.
};

// With no PSU reached, totals are as the formulas give them and the limits are 0 to 1.
// Requires sample.population > 0.
SequentialEstimates EstimateSequential(const SequentialSample& sample);

}  // namespace caravan
