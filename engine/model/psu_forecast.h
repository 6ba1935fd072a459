// From the model's view of a PSU to what a map shows of it.
#pragma once

#include "engine/model/logit_normal.h"
#include "engine/model/model_frame.h"

namespace caravan {

// All are of the share of the PSU's own people who are cases.
struct ModelledPsu {
  double prevalence = 0;  // Its mean.
  double lower = 0;       // 95% limits.
  double upper = 0;
  double chance_above = 0;  // That it is above the threshold.
};

// The people in `known` count as they were found, and the others by the model. Its `examined` is 0
// for a PSU with no result.
ModelledPsu ModelPsu(MeanAndVariance logit, double population, const Observation& known,
                     double threshold);

}  // namespace caravan
