// What any design hands to the analysis: its PSUs, their people, and its variance estimator.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/estimation/fixed_variance.h"
#include "engine/estimation/household_stages.h"
#include "engine/estimation/participation.h"

namespace caravan {

struct SampledPsu {
  uint32_t stratum = 0;   // Into SurveySample::strata.
  double population = 0;  // In the frame.
  double weight = 1;      // The design's. It is 0 for an edge unit of adaptive cluster sampling.
  int draws = 0;          // With replacement, how often it was drawn.
  double guess = 0;       // g_h, for EstimatorForm::kAssisted.
  std::optional<double> listed = {};     // Its eligible people, where they were counted.
  std::optional<uint32_t> network = {};  // PSUs that share one enter the sample together.
  // Under `hh`, on a network's first PSU: the probability of each initial unit that met it.
  std::vector<double> starts = {};
  uint32_t weight_class = 0;  // A covariate of the imputation: see ClassifyByWeight().
  std::optional<HouseholdStages> stages = {};  // Where its people were reached by households.
};

enum class Screened : uint32_t { kNotDone, kNegative, kPositive };

// People of one PSU who were invited, and who are alike in all that the analysis looks at.
struct PeopleCell {
  uint32_t psu = 0;
  uint32_t sex = 0;
  uint32_t band = kUnknownAge;  // Into kAgeBands.
  Screened screening = Screened::kNotDone;
  uint32_t census_band = 0;  // Its age in a population table, which may cut across `band`.
  double cleared = 0;        // Screened negative, and so in need of no test.
  double negative = 0;
  double positive = 0;
  double missing = 0;  // Needed a test, and its result is pending or will never come.
  double absent = 0;   // Did not take part.
  // With SampledPsu::stages: their household, and how many of the PSU's people each stands for.
  uint32_t household = 0;
  double stands_for = 1;
  // Further covariates of the imputation, each a level from 0. Every cell has as many.
  std::vector<uint32_t> covariates = {};

  double known() const { return cleared + negative + positive; }
  double participants() const { return known() + missing; }
};

// The part of a stratum that the sample stands for: less than all of it while field work goes on.
struct SampledStratum {
  double population = 0;
  double guess = 0;  // Σ g_h over its PSUs, selected or not.
};

enum class EstimatorForm {
  kRatio,     // Weighted cases over weighted people.
  kTotal,     // Weighted cases over the frame's people.
  kAssisted,  // The same, as a correction to the guesses.
};

// The variance of Σ weight × value, from one term for each PSU of the sample, whose `probability`
// is 1 / weight. `rate` is as in VarianceOf().
using DesignVariance = std::function<FixedVariance(std::span<const FixedTerm> terms, double rate)>;

// For PSUs that were each decided by a draw of their own: Mecatti et al. 2023, equation 22.
FixedVariance SequentialVariance(std::span<const FixedTerm> terms, double rate);

struct SurveySample {
  std::vector<SampledStratum> strata;
  std::vector<SampledPsu> psus;  // Those selected. One with no participant was not reached.
  std::vector<PeopleCell> cells;
  DesignVariance variance = SequentialVariance;
  EstimatorForm form = EstimatorForm::kRatio;
  bool fixed_size = false;  // Each stratum's number of PSUs was set beforehand.
};

// The cases in each cell of a sample, with every unknown result filled in.
using CompletedCases = std::vector<double>;

// The cases if no unknown result is one.
CompletedCases ConfirmedCases(const SurveySample& sample);

}  // namespace caravan
