// The figure that a survey publishes, and its groups. docs/reference.md describes the keys.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/estimation/contrasts.h"
#include "engine/support/error_result.h"
#include "engine/support/json_fields.h"

namespace caravan {

// A rung of the ladder: the estimate after that step and all before it.
struct AdjustmentStep {
  std::string step, label;
  double prevalence = 0, total = 0, population = 0;
  CARAVAN_JSON_FIELDS(AdjustmentStep, step, label, prevalence, total, population)
};

// One of WHO's three, with WHO's usual limits.
struct ModelEstimate {
  uint32_t model = 0;
  std::string label;
  double prevalence = 0, standard_error = 0, lower = 0, upper = 0;
  CARAVAN_JSON_FIELDS(ModelEstimate, model, label, prevalence, standard_error, lower, upper)
};

struct ImputationSummary {
  uint32_t sets = 0;
  double results = 0;
  double missing_information = 0;  // The share of the variance that is due to them.
  double monte_carlo_error = 0;    // Of the prevalence, from making only that many sets.
  CARAVAN_JSON_FIELDS(ImputationSummary, sets, results, missing_information, monte_carlo_error)
};

// A choice that was not the plan's.
struct PlanDeparture {
  std::string choice;
  std::optional<std::string> planned;  // Nothing if the plan left it at its default.
  std::string used;
  Notice planned_notice, used_notice;  // The same two, for a page to word.
  CARAVAN_JSON_FIELDS(PlanDeparture, choice, planned, used, planned_notice, used_notice)
};

struct HeadlineChoices {
  std::string weights, missing;
  double eligible_share = 1;
  bool post_stratified = false;
  double sensitivity = 1, specificity = 1;
  std::optional<uint64_t> sensitivity_of, specificity_of;
  std::vector<std::string> covariates;  // Questions that the imputation also used.
  CARAVAN_JSON_FIELDS(HeadlineChoices, weights, missing, eligible_share, post_stratified,
                      sensitivity, specificity, sensitivity_of, specificity_of, covariates)
};

struct HeadlineFigures {
  double prevalence = 0, lower = 0, upper = 0, total = 0, total_lower = 0, total_upper = 0,
         population = 0;
  CARAVAN_JSON_FIELDS(HeadlineFigures, prevalence, lower, upper, total, total_lower, total_upper,
                      population)
};

struct Headline {
  Inline<HeadlineFigures> figures;
  double standard_error = 0;
  double usual_lower = 0, usual_upper = 0;  // On the logit scale, as WHO's reports have them.
  bool final = false;                       // Field work is over, and no result is pending.
  std::string covers;                       // Who `population` are, in words.
  Notice covers_notice;                     // The same, for a page to word.
  std::vector<std::string> strata_left_out;
  std::string estimator;  // The plan's primary one, or "ratio" where an adjustment needs that.
  HeadlineChoices choices;
  std::vector<PlanDeparture> departures;
  std::vector<AdjustmentStep> adjustments;
  std::optional<ImputationSummary> imputation;
  std::vector<ModelEstimate> models;
  CARAVAN_JSON_FIELDS(Headline, figures, standard_error, usual_lower, usual_upper, final, covers,
                      covers_notice, strata_left_out, estimator, choices, departures, adjustments,
                      imputation, models)
};

struct ContrastRow {
  double estimate = 0, lower = 0, upper = 0;
  CARAVAN_JSON_FIELDS(ContrastRow, estimate, lower, upper)

  static std::optional<ContrastRow> Of(const std::optional<Contrast>& one) {
    if (!one) return std::nullopt;
    return ContrastRow{one->estimate, one->limits.lower, one->limits.upper};
  }
};

// A group with too little data has no limits.
struct GroupRow {
  std::string by, group;
  double examined = 0, cases = 0, missing = 0, population = 0, prevalence = 0, total = 0;
  bool too_little_data = false;
  std::optional<double> standard_error, lower, upper, usual_lower, usual_upper, total_lower,
      total_upper, design_effect;
  std::optional<std::string> reference;  // The group that the next two are taken against.
  std::optional<ContrastRow> difference, ratio;
  CARAVAN_JSON_FIELDS(GroupRow, by, group, examined, cases, missing, population, prevalence, total,
                      too_little_data, standard_error, lower, upper, usual_lower, usual_upper,
                      total_lower, total_upper, design_effect, reference, difference, ratio)
};

// The prevalence of an answer, under the headline's weights.
struct FurtherOutcome {
  std::string outcome, label;
  bool imputed = false;          // Otherwise a missing answer counts as another one.
  std::vector<GroupRow> groups;  // The first is everyone.
  CARAVAN_JSON_FIELDS(FurtherOutcome, outcome, label, imputed, groups)
};

}  // namespace caravan
