#include "engine/estimation/cluster_estimators.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace caravan {
namespace {

// The networks of one size.
struct SizeGroup {
  double total = 0;
  double squares = 0;  // Σ y_k²
  double met = 0;      // α
  double missed = 0;   // 1 - α
};

// log(C(N - m, n) / C(N, n)), which is the same with m and n swapped.
double LogMissChance(uint64_t population, uint64_t initial, uint64_t size) {
  if (size + initial > population) return -INFINITY;
  const auto larger = static_cast<double>(std::max(initial, size));
  double sum = 0;
  for (uint64_t i = 0; i < std::min(initial, size); ++i) {
    sum += std::log1p(-larger / static_cast<double>(population - i));
  }
  return sum;
}

}  // namespace

double MeetingChance(uint64_t population, uint64_t initial, uint64_t size) {
  return -std::expm1(LogMissChance(population, initial, size));
}

// Thompson 1990, equations 4 to 6; Chandra et al. 2021, equation 5, with its divisor α_jk restored.
TotalEstimate ClusterHt(const ClusterSample& sample) {
  TotalEstimate out;
  std::map<uint64_t, SizeGroup> groups;
  for (const SampledNetwork& network : sample.networks) {
    const auto [entry, fresh] = groups.try_emplace(network.size);
    SizeGroup& group = entry->second;
    if (fresh) {
      const double log_missed = LogMissChance(sample.population, sample.initial, network.size);
      group = {0, 0, -std::expm1(log_missed), std::exp(log_missed)};
    }
    group.total += network.total;
    group.squares += network.total * network.total;
    out.total += network.total / group.met;
    out.variance +=
        (network.total * network.total * group.missed / group.met + network.within) / group.met;
  }

  // α_jk - α_j α_k, taken as written, cancels to nothing when N is a country's. It equals
  // (1 - α_j)(1 - α_k)(e^D - 1), where D is a sum of small terms that grows with the smaller size.
  const auto n = static_cast<double>(sample.initial);
  for (auto large = groups.begin(); large != groups.end(); ++large) {
    const auto b = static_cast<double>(large->first);
    double d = 0;
    uint64_t terms = 0;
    for (auto small = groups.begin(); small != std::next(large); ++small) {
      for (; terms < small->first; ++terms) {
        const auto left = static_cast<double>(sample.population - terms);
        d += left - b - n < 1 ? -INFINITY : std::log1p(-n * b / ((left - b) * (left - n)));
      }
      const SizeGroup& j = small->second;
      const SizeGroup& k = large->second;
      const double pairs = small == large ? j.total * j.total - j.squares : 2 * j.total * k.total;
      const double covariance = j.missed * k.missed * std::expm1(d);
      if (sample.initial > 1)
        out.variance += pairs * covariance / (j.met * k.met * (j.met * k.met + covariance));
    }
  }
  return out;
}

// Thompson 1990, equations 1 to 3. Initial units with a value of 0 count in s².
TotalEstimate ClusterHh(const ClusterSample& sample) {
  // One unit gives no s². The two totals are then the same, and ht's variance estimate serves.
  if (sample.initial < 2) return ClusterHt(sample);
  const auto population = static_cast<double>(sample.population);
  const auto n = static_cast<double>(sample.initial);
  double mean = 0;
  double within = 0;
  for (const SampledNetwork& network : sample.networks) {
    const double weight =
        static_cast<double>(network.initial) / static_cast<double>(network.size) / n;
    mean += weight * network.total;
    within += weight * network.within;
  }
  double squares = 0;
  double unlisted = n;
  for (const SampledNetwork& network : sample.networks) {
    const double deviation = network.total / static_cast<double>(network.size) - mean;
    squares += static_cast<double>(network.initial) * deviation * deviation;
    unlisted -= static_cast<double>(network.initial);
  }
  const double s2 = (squares + unlisted * mean * mean) / (n - 1);
  return {population * mean, population * (population - n) * s2 / n + population * within};
}

double SimpleRandomVariance(const ClusterSample& sample, uint64_t units) {
  if (sample.population < 2) return 0;
  ClusterSample of_squares = sample;
  ClusterSample first_stage = sample;
  for (SampledNetwork& network : of_squares.networks) network.total = network.squares;
  for (SampledNetwork& network : first_stage.networks) network.within = 0;
  const TotalEstimate ht = ClusterHt(first_stage);
  const auto population = static_cast<double>(sample.population);
  const double spread =
      (ClusterHt(of_squares).total - (ht.total * ht.total - ht.variance) / population) /
      (population - 1);
  const double second_stage = ClusterHt(sample).variance - ht.variance;
  return population * (population / static_cast<double>(units) - 1) * spread + second_stage;
}

}  // namespace caravan
