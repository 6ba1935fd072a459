// What `caravan simulate` gives. docs/reference.md explains the keys. A figure is empty where it
// is not finite, each `error` is a Monte Carlo standard error, and each `ratio` is to the WHO
// design's figure.
#pragma once

#include "engine/support/json_fields.h"

namespace caravan {

struct SimulatedSpread {
  std::optional<double> mean, error, ratio, ratio_error, p5, p25, p50, p75, p95;
  CARAVAN_JSON_FIELDS(SimulatedSpread, mean, error, ratio, ratio_error, p5, p25, p50, p75, p95)
};

struct SimulatedAccuracy {
  std::optional<double> bias, bias_error;
  std::optional<double> rmse, rmse_error, rmse_ratio, rmse_ratio_error;
  std::optional<double> coverage, coverage_error, coverage_ratio, coverage_ratio_error;
  std::optional<double> width, width_error, width_ratio, width_ratio_error;
  std::optional<double> variance_estimate, variance_estimate_error;
  CARAVAN_JSON_FIELDS(SimulatedAccuracy, bias, bias_error, rmse, rmse_error, rmse_ratio,
                      rmse_ratio_error, coverage, coverage_error, coverage_ratio,
                      coverage_ratio_error, width, width_error, width_ratio, width_ratio_error,
                      variance_estimate, variance_estimate_error)
};

// An adaptive design's cases and RMSE over another's, for as many people examined.
struct AdaptingGain {
  double yield = 0, error_at_equal_effort = 0;
  bool pays = false;
  CARAVAN_JSON_FIELDS(AdaptingGain, yield, error_at_equal_effort, pays)
};

// Over the fixed design with the least error at as many visits.
struct GainOverFixed {
  std::string design;
  uint32_t size = 0, reps = 0;
  Inline<AdaptingGain> gain;
  CARAVAN_JSON_FIELDS(GainOverFixed, design, size, reps, gain)
};

// Over the WHO design, on the made-up truths with that share of their variation unrelated to place.
struct GainOnTruths {
  double unrelated = 0;
  Inline<AdaptingGain> gain;
  CARAVAN_JSON_FIELDS(GainOnTruths, unrelated, gain)
};

// Whether adapting would pay.
struct AdaptingVerdict {
  // Over the WHO design. Empty, and without figures, where there is nothing to compare.
  std::optional<bool> pays;
  Omittable<double> yield, error_at_equal_effort;
  Omittable<GainOverFixed> best_fixed;
  Omittable<std::vector<GainOnTruths>> range;
  std::string text;
  CARAVAN_JSON_FIELDS(AdaptingVerdict, pays, yield, error_at_equal_effort, best_fixed, range, text)
};

struct SimulatedDesign {
  uint32_t size = 0;
  std::string primary;
  double mean_size = 0, mean_cases = 0;
  SimulatedSpread psus, examined, cases;
  std::optional<SimulatedSpread> distance;  // Empty without coordinates.
  Omittable<SimulatedSpread> hours;         // Of driving, with a road map.
  SimulatedSpread cost, cost_per_case;
  Named<SimulatedAccuracy> estimators;
  Omittable<AdaptingVerdict> verdict;
  CARAVAN_JSON_FIELDS(SimulatedDesign, size, primary, mean_size, mean_cases, psus, examined, cases,
                      distance, hours, cost, cost_per_case, estimators, verdict)

  const SimulatedAccuracy& primary_accuracy() const { return *estimators.Find(primary); }
};

struct ComparedDesigns {
  SimulatedDesign who;
  Named<SimulatedDesign> designs;
  CARAVAN_JSON_FIELDS(ComparedDesigns, who, designs)
};

// Those that the sweep changes.
struct SweptSettings {
  Omittable<uint32_t> size;
  Omittable<double> threshold;
  Omittable<std::optional<uint32_t>> max_run;  // Null for no limit.
  Omittable<double> gamma;
  CARAVAN_JSON_FIELDS(SweptSettings, size, threshold, max_run, gamma)
};

struct SweepResult {
  SweptSettings settings;
  Inline<ComparedDesigns> compared;
  CARAVAN_JSON_FIELDS(SweepResult, settings, compared)
};

struct TruthSummary {
  double truth = 0;  // The mean number of cases.
  double population = 0, prevalence = 0;
  double k = 0;  // The mean clustering, chance included.
  size_t truths = 0;
  std::string source;
  CARAVAN_JSON_FIELDS(TruthSummary, truth, population, prevalence, k, truths, source)
};

struct SimulatedCosts {
  double fixed = 0, per_psu = 0, per_person = 0, per_distance = 0, route_discount = 0;
  double per_hour = 0;
  CARAVAN_JSON_FIELDS(SimulatedCosts, fixed, per_psu, per_person, per_distance, route_discount,
                      per_hour)
};

struct ComparisonResult {
  Inline<TruthSummary> cases;
  std::string survey;
  uint32_t reps = 0;
  std::string seed, limits;
  std::optional<std::string> hold;
  std::string distance_unit;
  SimulatedCosts costs;
  Inline<ComparedDesigns> compared;
  Omittable<std::vector<SweepResult>> sweep;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(ComparisonResult, cases, survey, reps, seed, limits, hold, distance_unit,
                      costs, compared, sweep, warnings)
};

}  // namespace caravan
