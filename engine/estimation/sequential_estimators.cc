#include "engine/estimation/sequential_estimators.h"

#include "engine/estimation/reached.h"

namespace caravan {
namespace {

// Mecatti et al. 2023, equations 19 and 22, with the second stage added.
void AddTerm(Estimate& estimate, double value, double within, double p) {
  estimate.total += value / p;
  estimate.variance += (1 - p) * value * value / (p * p) + within / p;
}

}  // namespace

SequentialEstimates EstimateSequential(const SequentialSample& sample) {
  const Reached reached(sample);
  const double rate = reached.rate();

  SequentialEstimates out;
  out.assisted.total = sample.guess;
  for (const SelectedPsu& psu : sample.selected) {
    const PsuTotal y = reached.TotalAt(psu);
    AddTerm(out.pseudo_ht, y.cases, y.variance, psu.probability);
    AddTerm(out.assisted, y.cases - psu.guess, y.variance, psu.probability);
    AddTerm(out.ratio, y.cases - rate * psu.population, y.variance, psu.probability);
  }
  out.ratio.total = sample.population * rate;
  const double calibration = reached.count > 0 ? sample.population / reached.people : 1;
  out.ratio.variance *= calibration * calibration;
  for (Estimate* estimate : {&out.pseudo_ht, &out.ratio, &out.assisted}) {
    reached.AddLimits(*estimate, sample, reached.count - 1,
                      estimate == &out.ratio ? calibration : 1);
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
