// Prevalence and total in any group of people, under any design, pooled over imputations by Rubin's
// rules. docs/methods.md has the formulas.
#pragma once

#include <optional>
#include <vector>

#include "engine/estimation/interval.h"
#include "engine/estimation/linearisation.h"

namespace caravan {

struct Share {
  double estimate = 0;
  double variance = 0;
  Interval limits;  // By the chosen method.
  Interval usual;   // Student's t on the logit scale, as WHO's reports have them.
};

struct PooledEstimate {
  double examined = 0;
  double confirmed = 0;
  double missing = 0;
  double population = 0;
  Share prevalence;
  // The total over `population`. Its limits allow for that population being an estimate too.
  Share total;
  int freedom = 0;
  double missing_information = 0;       // The share of the variance that the imputations add.
  double imputation_error = 0;          // The standard error from making only that many sets.
  std::optional<double> design_effect;  // None where nobody or everybody is a case.
  bool too_skewed = false;
  std::optional<DominantPsu> dominant;  // Its index is into SurveySample::psus.

  // Under 30 people, or too few PSUs to show how PSUs differ.
  bool TooLittleData() const { return examined < 30 || freedom < 2; }
};

class PooledEstimator {
 public:
  using Group = std::vector<bool>;  // Whether each cell is in it.

  // All three must outlive it. Requires a set, and a participant with a weight.
  PooledEstimator(const SurveySample& sample, const SampleWeights& weights,
                  std::span<const CompletedCases> sets, const LimitsRule& rule);

  // In the weights' form.
  PooledEstimate All() const;
  // All()'s prevalence and population, without the cost of variances and limits.
  struct Point {
    double prevalence = 0;
    double population = 0;
  };
  Point PointOfAll() const;
  // Always in the ratio form. Nothing if nobody in it has a weight.
  std::optional<PooledEstimate> Of(const Group& group) const;
  // The variance of the difference of two groups' prevalences. Requires that Of() gives both.
  double VarianceOfDifference(const Group& first, const Group& second) const;

 private:
  struct OneSet {
    double estimate = 0;
    FixedVariance variance;
    Linearised linearised;
  };

  double People(const Group& group) const;
  double Cases(const Group& group, const CompletedCases& cases) const;
  OneSet Prevalence(const Group& group, double people, const CompletedCases& cases) const;
  OneSet Total(const Group& group, double people, const CompletedCases& cases,
               EstimatorForm form) const;
  PooledEstimate Estimate(const Group& group, double people, EstimatorForm form) const;
  int Freedom(const Group& group, int of_design, double effective_people) const;
  // `added` is given the PSUs in the order in which they were added.
  Influence InfluenceOf(const Group& group, double people, const Linearised& linearised,
                        std::vector<size_t>& added) const;

  const SurveySample& sample_;
  const SampleWeights& weights_;
  std::span<const CompletedCases> sets_;
  CompletedCases mean_;
  LimitsRule rule_;
};

}  // namespace caravan
