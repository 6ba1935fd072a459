// One design's simulated figures beside the WHO design's.
#pragma once

#include <algorithm>
#include <map>

#include "caravan/v1/plan.pb.h"
#include "engine/simulation/trial_summary.h"
#include "server/comparison/comparison_result.h"

namespace caravan {

struct Tried {
  v1::Design design;
  uint32_t size;
  std::vector<std::string> estimators;  // In the order of the summary's.
  std::string primary;
  bool has_distance;
  TrialSummary summary;
  Warnings warnings;
  uint32_t repetitions = 0;
  // Of made-up truths, by the share of their variation that is unrelated to place.
  std::map<double, TrialSummary> by_unrelated = {};
  bool by_road = false;

  size_t primary_index() const {
    return std::find(estimators.begin(), estimators.end(), primary) - estimators.begin();
  }
  const Accuracy& accuracy() const { return summary.estimators[primary_index()]; }
};

// Each estimator is set against the WHO design's primary one. It gives no verdict.
SimulatedDesign FiguresBeside(const Tried& tried, const Tried& who);

}  // namespace caravan
