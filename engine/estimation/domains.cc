#include "engine/estimation/domains.h"

#include <algorithm>
#include <cmath>

namespace caravan {
namespace {

using Measure = absl::FunctionRef<double(const Alike&)>;

// The weighted total of `value` in one PSU, and its second-stage variance. The weights add up to a
// known number, so each value is taken from the PSU's weighted mean.
PsuTotal WithinPsu(const WeightedPsu& psu, Measure weight, Measure value) {
  double examined = 0;
  double weights = 0;
  PsuTotal total;
  for (const Alike& alike : psu.participants) {
    examined += alike.count;
    weights += alike.count * weight(alike);
    total.cases += alike.count * weight(alike) * value(alike);
  }
  if (examined < 2) return total;
  if (psu.stages) {
    std::vector<double> households(psu.stages->segment_of.size());
    for (const Alike& alike : psu.participants) {
      households[alike.household] +=
          alike.count * weight(alike) * (value(alike) - total.cases / weights);
    }
    total.variance = psu.stages->Variance(households);
    return total;
  }
  for (const Alike& alike : psu.participants) {
    const double residual = weight(alike) * (value(alike) - total.cases / weights);
    total.variance += alike.count * residual * residual;
  }
  total.variance *= (1 - psu.fraction) * examined / (examined - 1);
  return total;
}

// For each post-stratum, the sum of `value` under the design's weights.
std::vector<double> PostStratumSums(
    std::span<const WeightedPsu> psus, size_t post_strata,
    absl::FunctionRef<double(const WeightedPsu&, const Alike&)> value) {
  std::vector<double> sums(post_strata);
  for (const WeightedPsu& psu : post_strata == 0 ? psus.first(0) : psus) {
    for (const Alike& alike : psu.participants) {
      sums[alike.post_stratum] += alike.count * alike.weight / psu.probability * value(psu, alike);
    }
  }
  return sums;
}

double Everyone(const WeightedPsu& /*psu*/, const Alike& /*alike*/) { return 1; }

}  // namespace

PsuTotal TotalOf(const WeightedPsu& psu) {
  return WithinPsu(
      psu, [](const Alike& alike) { return alike.weight; },
      [](const Alike& alike) { return alike.y; });
}

std::vector<double> PostStratumFactors(std::span<const WeightedPsu> psus,
                                       std::span<const double> populations) {
  std::vector<double> factors = PostStratumSums(psus, populations.size(), Everyone);
  for (size_t i = 0; i < factors.size(); ++i)
    factors[i] = factors[i] > 0 ? populations[i] / factors[i] : 0;
  return factors;
}

std::optional<DomainEstimate> EstimateDomain(
    std::span<const WeightedPsu> psus, std::span<const double> factors,
    absl::FunctionRef<bool(const WeightedPsu&, const Alike&)> inside, const LimitsRule& rule,
    const FixedLayout* layout) {
  const auto weight = [&](const WeightedPsu& psu, const Alike& alike) {
    return alike.weight / psu.probability * (factors.empty() ? 1 : factors[alike.post_stratum]);
  };
  DomainEstimate out;
  double people = 0;
  double cases = 0;
  double squared_weights = 0;
  int psus_inside = 0;
  for (const WeightedPsu& psu : psus) {
    const double before = out.examined;
    for (const Alike& alike : psu.participants) {
      if (!inside(psu, alike)) continue;
      const double w = weight(psu, alike);
      out.examined += alike.count;
      out.cases += alike.count * alike.y;
      people += alike.count * w;
      cases += alike.count * w * alike.y;
      squared_weights += alike.count * w * w;
    }
    psus_inside += out.examined > before ? std::max(psu.draws, 1) : 0;
  }
  if (people == 0) return std::nullopt;
  out.prevalence = cases / people;

  // The ratio's linearised values, less their post-stratum's mean.
  const auto linearised = [&](const WeightedPsu& psu, const Alike& alike) {
    return inside(psu, alike) ? (alike.y - out.prevalence) / people : 0;
  };
  const std::vector<double> sums = PostStratumSums(psus, factors.size(), linearised);
  const std::vector<double> sizes = PostStratumSums(psus, factors.size(), Everyone);
  double variance = 0;
  std::vector<FixedTerm> terms;
  Influence influence;
  for (const WeightedPsu& psu : psus) {
    const PsuTotal total = WithinPsu(
        psu, [&](const Alike& alike) { return weight(psu, alike); },
        [&](const Alike& alike) {
          return linearised(psu, alike) -
                 (factors.empty() ? 0 : sums[alike.post_stratum] / sizes[alike.post_stratum]);
        });
    const double p = psu.probability;
    variance += (1 - p) * total.cases * total.cases + p * total.variance;
    terms.push_back({p, p * total.cases, p * p * total.variance, p * total.cases});
    double its_people = 0;
    double its_cases = 0;
    double examined = 0;
    for (const Alike& alike : psu.participants) {
      if (!inside(psu, alike)) continue;
      const double share = alike.count * weight(psu, alike) / people;
      its_people += share;
      its_cases += share * alike.y;
      examined += alike.count;
    }
    influence.AddPsu(p, psu.draws, its_cases, its_people, total.cases, psu.fraction, examined);
  }
  int freedom = psus_inside - 1;
  if (layout != nullptr) {
    const FixedVariance sum = VarianceOf(*layout, terms);
    variance = sum.variance;
    freedom = std::min(freedom, std::max(sum.freedom, 1));
  }
  out.standard_error = std::sqrt(variance);
  const double exact = UpperLimitWithNoCase(rule, people * people / squared_weights, 1, influence);
  if (out.cases == 0 || out.cases == out.examined) {
    out.limits = out.cases == 0 ? Interval{0, exact} : Interval{1 - exact, 1};
    return out;
  }
  out.limits = LimitsBy(rule, out.prevalence, variance, 1, freedom, influence);
  out.design_effect = variance * (out.examined - 1) / (out.prevalence * (1 - out.prevalence));
  return out;
}

DomainEstimate CorrectForTest(DomainEstimate apparent, double sensitivity, double specificity) {
  const double youden = sensitivity + specificity - 1;
  for (double* share : {&apparent.prevalence, &apparent.limits.lower, &apparent.limits.upper}) {
    *share = std::clamp((*share + specificity - 1) / youden, 0.0, 1.0);
  }
  apparent.standard_error /= youden;
  return apparent;
}

}  // namespace caravan
