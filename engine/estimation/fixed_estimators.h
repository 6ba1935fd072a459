// `ht` and `ratio` for the fixed-size designs and for global likelihood sampling.
#pragma once

#include "engine/estimation/fixed_variance.h"
#include "engine/estimation/sequential_estimators.h"

namespace caravan {

struct FixedEstimates {
  Estimate ht;
  Estimate ratio;
  double unreachable_share = 0;
  double top_three_share = 0;
  int lonely_strata = 0;
  double paper_variance = 0;  // With replacement: Liu et al., equation 13, as it is printed.
};

// The totals are those of EstimateSequential(); only the variances differ. `layout` has a PSU for
// each selected one.
FixedEstimates EstimateFixed(const SequentialSample& sample, const FixedLayout& layout);

}  // namespace caravan
