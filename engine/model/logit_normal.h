// A prevalence whose logit is normal.
#pragma once

namespace caravan {

struct MeanAndVariance {
  double mean = 0;
  double variance = 0;
};

// The prevalence's mean, from the moments of its logit.
double MeanPrevalence(MeanAndVariance logit);

// Those of the logit, once `positive` of `examined` people were found to be cases.
MeanAndVariance AfterResult(MeanAndVariance logit, double positive, double examined);

}  // namespace caravan
