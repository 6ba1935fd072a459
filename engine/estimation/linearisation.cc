#include "engine/estimation/linearisation.h"

#include <algorithm>

namespace caravan {
namespace {

// Over one PSU's people, with weights w and values z.
struct PsuMoments {
  double people = 0;
  double w = 0;
  double wz = 0;
  double ww = 0;
  double wwz = 0;
  double wwzz = 0;

  void Add(double count, double weight, double z) {
    people += count;
    w += count * weight;
    wz += count * weight * z;
    ww += count * weight * weight;
    wwz += count * weight * weight * z;
    wwzz += count * weight * weight * z * z;
  }
  // The weights add up to a known number, so each value is taken from the PSU's weighted mean.
  double Within(double fraction) const {
    if (people < 2 || w == 0) return 0;
    const double mean = wz / w;
    return std::max(wwzz - 2 * mean * wwz + mean * mean * ww, 0.0) * (1 - fraction) * people /
           (people - 1);
  }
};

// The weighted sums of each household of one PSU.
struct HouseholdSums {
  std::vector<double> w, wz;

  // Under frame weights the PSU's weights add up to a known number, so each value is taken from
  // their weighted mean. A lonely segment makes the PSU count as drawn with replacement.
  double Within(const HouseholdStages& stages, const PsuMoments& psu, bool listed,
                double residual) {
    if (stages.lonely()) return residual * residual;
    for (size_t i = 0; i < w.size() && !listed && psu.w > 0; ++i) wz[i] -= w[i] * psu.wz / psu.w;
    return stages.Variance(wz);
  }
};

// One 0 without post-stratification.
std::vector<double> PostStratumMeans(const SurveySample& sample, const SampleWeights& weights,
                                     const CompletedCases& cases,
                                     std::span<const CellValue> values) {
  if (weights.post_strata == 0) return {0};
  std::vector<double> sums(weights.post_strata);
  std::vector<double> people(weights.post_strata);
  for (size_t c = 0; c < values.size(); ++c) {
    const SampleWeights::Cell& cell = weights.cells[c];
    const double weight = weights.Of(sample, c);
    sums[cell.post_stratum] +=
        weight * (values[c].per_case * cases[c] + values[c].per_person * cell.count);
    people[cell.post_stratum] += weight * cell.count;
  }
  for (size_t i = 0; i < sums.size(); ++i) sums[i] = people[i] > 0 ? sums[i] / people[i] : 0;
  return sums;
}

}  // namespace

Linearised Linearise(const SurveySample& sample, const SampleWeights& weights,
                     const CompletedCases& cases, std::span<const CellValue> values) {
  const std::vector<double> means = PostStratumMeans(sample, weights, cases, values);
  std::vector<PsuMoments> moments(sample.psus.size());
  std::vector<HouseholdSums> households(sample.psus.size());
  for (size_t h = 0; h < households.size(); ++h) {
    if (!sample.psus[h].stages) continue;
    households[h].w.resize(sample.psus[h].stages->segment_of.size());
    households[h].wz = households[h].w;
  }
  for (size_t c = 0; c < values.size(); ++c) {
    const SampleWeights::Cell& cell = weights.cells[c];
    const double z = values[c].per_person - means[cell.post_stratum];
    PsuMoments& psu = moments[sample.cells[c].psu];
    psu.Add(cell.count - cases[c], cell.weight, z);
    if (cases[c] > 0) psu.Add(cases[c], cell.weight, z + values[c].per_case);
    HouseholdSums& sums = households[sample.cells[c].psu];
    if (sums.w.empty()) continue;
    sums.w[sample.cells[c].household] += cell.count * cell.weight;
    sums.wz[sample.cells[c].household] +=
        cell.weight * (cell.count * z + cases[c] * values[c].per_case);
  }

  std::vector<double> pool_sums(sample.strata.size());
  std::vector<double> pool_sizes(sample.strata.size());
  double sum = 0;
  double size = 0;
  for (size_t h = 0; h < moments.size(); ++h) {
    const double weight = sample.psus[h].weight;
    pool_sums[weights.psus[h].pool] += weight * moments[h].wz;
    pool_sizes[weights.psus[h].pool] += weight * weights.psus[h].size;
    sum += weight * moments[h].wz;
    size += weight * weights.psus[h].size;
  }

  // Being reached is a second phase of sampling within each pool, with the chance 1 / lift.
  Linearised out = {{}, size > 0 ? sum / size : 0};
  out.terms.reserve(moments.size());
  for (size_t h = 0; h < moments.size(); ++h) {
    const SampleWeights::Psu& psu = weights.psus[h];
    const double expected =
        pool_sizes[psu.pool] > 0 ? psu.size * pool_sums[psu.pool] / pool_sizes[psu.pool] : 0;
    const double surprise = psu.examined > 0 ? moments[h].wz - psu.lift * expected : 0;
    const double residual = expected + surprise - out.rate * psu.size;
    const std::optional<HouseholdStages>& stages = sample.psus[h].stages;
    const double of_stages =
        stages ? households[h].Within(*stages, moments[h], weights.listed, residual)
               : moments[h].Within(psu.fraction);
    const double within = of_stages / psu.lift + (1 - 1 / psu.lift) * surprise * surprise;
    const double weight = sample.psus[h].weight;
    out.terms.push_back({weight > 0 ? 1 / weight : 1, residual, within, residual});
  }
  return out;
}

}  // namespace caravan
