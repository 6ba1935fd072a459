#include "engine/estimation/fixed_estimators.h"

#include <algorithm>

#include "engine/estimation/reached.h"

namespace caravan {

FixedEstimates EstimateFixed(const SequentialSample& sample, const FixedLayout& layout) {
  const SequentialEstimates totals = EstimateSequential(sample);
  FixedEstimates out = {totals.pseudo_ht, totals.ratio, totals.unreachable_share,
                        totals.top_three_share};
  const Reached reached(sample);
  if (reached.count == 0) return out;
  // PSUs that were certain say nothing of how the others vary.
  const bool blind =
      reached.count < 2 ||
      (reached.certain && std::any_of(sample.selected.begin(), sample.selected.end(),
                                      [](const SelectedPsu& psu) { return psu.probability != 1; }));

  // Both are linearised: residuals are scaled up from the people reached to those they stand for.
  const auto vary = [&](Estimate& estimate, double people, double rate) {
    const double scale = people / reached.people;
    std::vector<FixedTerm> terms;
    terms.reserve(sample.selected.size());
    for (const SelectedPsu& psu : sample.selected) {
      const PsuTotal y = reached.TotalAt(psu);
      const double residual = scale * (y.cases - reached.rate() * psu.population);
      terms.push_back({psu.probability, rate * psu.population + residual,
                       scale * scale * y.variance, residual});
    }
    const FixedVariance sum = VarianceOf(layout, terms, rate);
    estimate.variance = sum.variance;
    out.lonely_strata = sum.lonely_strata;
    const int lost = static_cast<int>(sample.selected.size()) - reached.count;
    reached.AddLimits(estimate, sample, blind ? 0 : std::max(sum.freedom - lost, 1), scale);
  };
  vary(out.ht, reached.people + reached.unreachable_people, reached.rate());
  vary(out.ratio, sample.population, 0);

  out.paper_variance = out.ht.variance;
  for (const SelectedPsu& psu : sample.selected)
    out.paper_variance += reached.TotalAt(psu).variance / (psu.probability * psu.probability);
  return out;
}

}  // namespace caravan
