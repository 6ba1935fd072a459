// From a coordinator's answers to a size and a design. docs/planning.md states the rule.
#pragma once

#include <string>
#include <vector>

#include "engine/support/error_result.h"
#include "server/comparison/comparison_result.h"
#include "server/guide/answers.h"
#include "server/planning/planning.h"

namespace caravan {

struct Recommendation {
  std::string design;
  Named<std::string> options;  // What adopting it sets, by the keys of the plan's options.
  std::vector<Notice> reasons;
  Named<SimulatedDesign> designs;  // All that were simulated. The first is the WHO design.
  size_t truths = 0;               // The made-up maps of cases that they were run on.
  Warnings warnings;
  PlanOptions adopted;  // `options`, as a plan reads them.
  CARAVAN_JSON_FIELDS(Recommendation, design, options, reasons, designs, truths, warnings)
};

// The same frame and answers give the same recommendation.
absl::StatusOr<Recommendation> Recommend(Frame frame, const GuideAnswers& answers);

}  // namespace caravan
