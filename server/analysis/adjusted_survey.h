// A survey that has been weighted and imputed as the choices in force say.
#pragma once

#include <optional>
#include <vector>

#include "engine/estimation/test_accuracy.h"
#include "server/analysis/estimates.h"
#include "server/analysis/survey_cells.h"

namespace caravan {

struct AdjustedSurvey {
  v1::Analysis choices;  // As they could be carried out.
  std::optional<PopulationTable> census;
  SurveyCells cells;
  Weighting weighting;
  SampleWeights weights;  // Post-stratified, if there is a census.
  TestAccuracy accuracy;
  LimitsRule limits;
  uint64_t seed = 0;
  PeopleCell everyone;                  // All cells added up.
  std::vector<CompletedCases> imputed;  // Empty if no result is missing, or none can be imputed.
  std::vector<CompletedCases> sets;     // The headline's: those, or the confirmed cases alone.

  const SurveySample& sample() const { return cells.sample; }
  uint32_t imputations() const {
    return choices.has_imputations() ? choices.imputations() : kUsualImputations;
  }
  // Weights by another rule, post-stratified as the headline's are.
  absl::StatusOr<SampleWeights> Weigh(const Weighting& how, Warnings& warnings) const;
  // The same people and weights, with the answers of that grouping in place of the test.
  AdjustedSurvey WithOutcome(size_t grouping) const;
};

// Nothing until a participant has a weight. A choice that the data cannot serve is an error if
// `options` gave it. If the plan froze it, it is set aside with a warning, so that there is always
// an estimate. The result points into `teams`. `one_each` is as in GatherCells().
absl::StatusOr<std::optional<AdjustedSurvey>> AdjustSurvey(const std::vector<TeamState>& teams,
                                                           absl::string_view plan_hash,
                                                           const EstimateOptions& options,
                                                           bool one_each, Warnings& warnings);

}  // namespace caravan
