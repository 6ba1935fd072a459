#include "engine/estimation/sequential_estimators.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace caravan {
namespace {

// Mecatti et al. 2023, equations 19 and 22, with the second stage added.
void AddTerm(Estimate& estimate, double value, double within, double p) {
  estimate.total += value / p;
  estimate.variance += (1 - p) * value * value / (p * p) + within / p;
}

// Weighted sums over the PSUs that were reached.
struct Reached {
  int count = 0;
  double cases = 0;
  double people = 0;
  double squared_person_weights = 0;
  double unreachable_people = 0;
  bool all_positive = true;
  bool certain = true;  // Every PSU had probability 1.
  std::array<double, 3> largest = {0, 0, 0};

  // Kish's effective number of people examined.
  double EffectiveExamined() const { return people * people / squared_person_weights; }
};

Reached SumReached(const SequentialSample& sample) {
  Reached sums;
  for (const SelectedPsu& psu : sample.selected) {
    const double people = psu.population / psu.probability;
    if (!psu.total) {
      sums.unreachable_people += people;
      continue;
    }
    const double cases = psu.total->cases / psu.probability;
    ++sums.count;
    sums.cases += cases;
    sums.people += people;
    sums.squared_person_weights += people * people / psu.examined;
    sums.all_positive &= psu.total->cases >= psu.population * (1 - 1e-12);
    sums.certain &= psu.probability == 1;
    double& least = *std::min_element(sums.largest.begin(), sums.largest.end());
    least = std::max(least, cases);
  }
  return sums;
}

void AddLimits(Estimate& estimate, const Reached& reached, double population) {
  estimate.prevalence = estimate.total / population;
  if (reached.count == 0) return;
  // Where every PSU of the frame was taken, only the second stage varies, and people are many.
  const bool whole_frame = reached.certain && reached.people >= population * (1 - 1e-12);
  const int freedom = whole_frame ? static_cast<int>(std::min(reached.EffectiveExamined() - 1, 1e6))
                                  : reached.count - 1;
  estimate.limits =
      LogitInterval(estimate.prevalence, std::sqrt(estimate.variance) / population, freedom);
  if (reached.cases == 0) {
    const double exact = UpperLimitWithNoCase(reached.EffectiveExamined());
    const bool guessed = estimate.total != 0 || estimate.variance > 0;  // Only `assisted`.
    estimate.limits = {0, guessed ? std::max(exact, estimate.limits.upper) : exact};
  } else if (reached.all_positive) {
    const double exact = 1 - UpperLimitWithNoCase(reached.EffectiveExamined());
    estimate.limits = {std::min(exact, estimate.limits.lower), 1};
  }
}

}  // namespace

SequentialEstimates EstimateSequential(const SequentialSample& sample) {
  const Reached reached = SumReached(sample);
  const double rate = reached.count > 0 ? reached.cases / reached.people : 0;

  SequentialEstimates out;
  out.assisted.total = sample.guess;
  for (const SelectedPsu& psu : sample.selected) {
    const PsuTotal y = psu.total.value_or(PsuTotal{rate * psu.population, 0});
    AddTerm(out.pseudo_ht, y.cases, y.variance, psu.probability);
    AddTerm(out.assisted, y.cases - psu.guess, y.variance, psu.probability);
    AddTerm(out.ratio, y.cases - rate * psu.population, y.variance, psu.probability);
  }
  out.ratio.total = sample.population * rate;
  if (reached.count > 0) {
    const double calibration = sample.population / reached.people;
    out.ratio.variance *= calibration * calibration;
  }
  for (Estimate* estimate : {&out.pseudo_ht, &out.ratio, &out.assisted}) {
    AddLimits(*estimate, reached, sample.population);
  }

  if (reached.unreachable_people > 0) {
    out.unreachable_share =
        reached.unreachable_people / (reached.unreachable_people + reached.people);
  }
  if (reached.cases > 0) {
    out.top_three_share =
        (reached.largest[0] + reached.largest[1] + reached.largest[2]) / reached.cases;
  }
  return out;
}

}  // namespace caravan
