// From the domains of an adaptive cluster survey to its estimates.
#pragma once

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"
#include "engine/estimation/cluster_estimators.h"
#include "engine/estimation/fixed_variance.h"
#include "engine/estimation/sequential_estimators.h"
#include "engine/sampling/cluster_expansion.h"

namespace caravan {

// Domains are sampled apart, so totals add, and so do their variances.
struct ClusterSums {
  struct Sum {
    TotalEstimate estimate;
    Influence influence;
  };

  Sum ht;  // Only from a simple random sample, as is the next but one.
  Sum hh;
  double simple_random_variance = 0;
  double people = 0;
  double squared_weights = 0;  // Of the people examined in the initial sample.
  int freedom = 0;
  bool census = true;

  void Add(const ClusterSums& other);
  // `sum` is `ht` or `hh`. Requires people > 0.
  Estimate Finish(const Sum& sum, const LimitsRule& rule) const;
};

struct UnitResult {
  PsuTotal total;
  double examined = 0;
};

struct ClusterDomain {
  std::span<const Network> networks;
  std::span<const uint32_t> initial;  // Sorted.
  uint64_t units = 0;
  uint64_t tested = 0;  // Units that gave a result.
  double people = 0;
  // Unless the initial sample was a simple random one: each unit's probability, and a layout with a
  // PSU for each of `initial`.
  std::span<const double> probabilities = {};
  FixedLayout layout = {};
};

// An initial unit with no result is left out, as if the initial sample had been that much smaller.
ClusterSums SumDomain(const ClusterDomain& domain,
                      absl::FunctionRef<std::optional<UnitResult>(uint32_t unit)> result_of);

}  // namespace caravan
