// The model behind waves and the map: binomial counts on a Gaussian process for the logit of the
// prevalence (Diggle, Tawn and Moyeed 1998), with covariates. docs/waves.md describes it.
//
// It gives the same bits on every machine, since waves are drawn from it.
#pragma once

#include <span>
#include <vector>

#include "engine/model/logit_normal.h"
#include "engine/model/model_frame.h"

namespace caravan {

struct ModelledField {
  std::vector<MeanAndVariance> logits;  // By unit.
  double range = 0;  // The distance at which the shared part's correlation is a half.
  double spatial_variance = 0;
  double nugget_variance = 0;
};

// Requires an observation, and at most one of each unit. It takes time in proportion to the frame.
ModelledField ModelPrevalence(const ModelFrame& frame, std::span<const Observation> observations);

}  // namespace caravan
