#include "engine/estimation/replicate_weights.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "engine/simulation/random.h"

namespace caravan {
namespace {

constexpr double kPerturbation = 1 - kFayCoefficient;

class Replicator {
 public:
  Replicator(const SurveySample& sample, const SampleWeights& weights, bool one_each, uint64_t seed)
      : sample_(sample), weights_(weights), one_each_(one_each), random_(seed) {
    std::map<uint32_t, size_t> networks;
    for (size_t h = 0; h < sample.psus.size(); ++h) {
      const SampledPsu& psu = sample.psus[h];
      first_.push_back(psu.network ? networks.emplace(*psu.network, h).first->second : h);
      // A PSU that was not reached stays as it is, and hands on its weight.
      const bool varies = psu.weight > 0 && weights.psus[h].examined > 0;
      const bool lonely = psu.stages && psu.stages->lonely();
      const double chance = one_each && psu.draws == 0 && varies && !lonely
                                ? std::min(1 / (psu.weight * weights.psus[h].lift), 1.0)
                                : 0;
      spread_.push_back(varies ? std::sqrt(1 - chance) : 0);
    }
  }

  std::vector<float> Make(size_t replicate, size_t replicates) {
    const std::vector<double> psus = PsuFactors(replicate, replicates);
    const size_t count = sample_.cells.size();
    std::vector<double> full(count);
    const std::vector<std::vector<double>> households = HouseholdFactors();
    for (size_t c = 0; c < count; ++c) {
      const uint32_t h = sample_.cells[c].psu;
      const double between = spread_[h] * spread_[h];
      const double within = one_each_ ? (1 - between) * (1 - weights_.psus[h].fraction) /
                                            (1 + kPerturbation * kPerturbation * between)
                                      : 0;
      if (sample_.psus[h].stages) {
        full[c] = weights_.Of(sample_, c) * households[h][sample_.cells[c].household];
        continue;
      }
      full[c] = weights_.Of(sample_, c) *
                (1 + (random_.Chance(0.5) ? 1 : -1) * kPerturbation * std::sqrt(within));
    }
    // Under listed weights, a PSU's people are themselves estimated from its households.
    const std::vector<double> estimated = full;
    Restore(sample_.psus.size(), full, [&](size_t c) { return sample_.cells[c].psu; });
    for (size_t c = 0; c < count && weights_.listed; ++c) {
      if (sample_.psus[sample_.cells[c].psu].stages) full[c] = estimated[c];
    }
    const std::vector<double> adjusted = Adjust(psus);
    for (size_t c = 0; c < count; ++c) full[c] *= adjusted[sample_.cells[c].psu];
    if (weights_.post_strata > 0)
      Restore(weights_.post_strata, full, [&](size_t c) { return weights_.cells[c].post_stratum; });
    return {full.begin(), full.end()};
  }

 private:
  // For each PSU, one for each of its households.
  std::vector<std::vector<double>> HouseholdFactors() {
    std::vector<std::vector<double>> factors(sample_.psus.size());
    for (size_t h = 0; h < factors.size(); ++h) {
      const std::optional<HouseholdStages>& stages = sample_.psus[h].stages;
      if (!stages) continue;
      std::vector<double> signs(stages->segments.size() + stages->segment_of.size());
      for (double& sign : signs) sign = random_.Chance(0.5) ? 1 : -1;
      const double between = spread_[h] * spread_[h];
      const double step =
          kPerturbation * std::sqrt((1 - between) / (1 + kPerturbation * kPerturbation * between));
      for (const HouseholdStages::Deviation& deviation : stages->Deviations(signs))
        factors[h].push_back((1 + step * deviation.of_segment) * (1 + step * deviation.own));
    }
    return factors;
  }

  // Where a stratum's size was fixed, its signs are centred so that it stays so.
  std::vector<double> PsuFactors(size_t replicate, size_t replicates) const {
    std::vector<double> factors(first_.size());
    std::vector<double> sums(sample_.strata.size());
    std::vector<double> counts(sample_.strata.size());
    size_t column = 0;
    for (size_t h = 0; h < factors.size(); ++h) {
      if (first_[h] != h || spread_[h] == 0) continue;
      factors[h] = std::popcount(replicate & (column++ % (replicates - 1) + 1)) % 2 == 0 ? 1 : -1;
      sums[sample_.psus[h].stratum] += factors[h];
      ++counts[sample_.psus[h].stratum];
    }
    for (size_t h = 0; h < factors.size(); ++h) {
      const uint32_t s = sample_.psus[h].stratum;
      if (sample_.fixed_size && counts[s] > 1)
        factors[h] = (factors[h] - sums[s] / counts[s]) * std::sqrt(counts[s] / (counts[s] - 1));
      factors[h] =
          first_[h] == h ? 1 + kPerturbation * spread_[h] * factors[h] : factors[first_[h]];
    }
    return factors;
  }

  // The factors with the lifts and the scale to the frame made anew.
  std::vector<double> Adjust(std::vector<double> factors) const {
    struct Pool {
      double reached = 0;
      double lost = 0;
    };
    std::vector<Pool> pools(sample_.strata.size());
    double before = 0;
    double after = 0;
    for (size_t h = 0; h < factors.size(); ++h) {
      const SampleWeights::Psu& psu = weights_.psus[h];
      const double people = sample_.psus[h].weight * psu.size;
      (psu.examined > 0 ? pools[psu.pool].reached : pools[psu.pool].lost) += people * factors[h];
      before += people;
      after += people * factors[h];
    }
    for (size_t h = 0; h < factors.size(); ++h) {
      const Pool& pool = pools[weights_.psus[h].pool];
      if (pool.reached > 0)
        factors[h] *= (1 + pool.lost / pool.reached) / weights_.psus[h].lift * before / after;
    }
    return factors;
  }

  // Scales the weights of each part to add up as the survey's own do.
  template <typename PartOf>
  void Restore(size_t parts, std::vector<double>& full, PartOf part_of) const {
    std::vector<double> wanted(parts);
    std::vector<double> found(parts);
    for (size_t c = 0; c < full.size(); ++c) {
      wanted[part_of(c)] += weights_.cells[c].count * weights_.Of(sample_, c);
      found[part_of(c)] += weights_.cells[c].count * full[c];
    }
    for (size_t c = 0; c < full.size(); ++c) {
      if (found[part_of(c)] > 0) full[c] *= wanted[part_of(c)] / found[part_of(c)];
    }
  }

  const SurveySample& sample_;
  const SampleWeights& weights_;
  bool one_each_;
  TrialRandom random_;
  std::vector<size_t> first_;  // For each PSU, the first of its network, or itself.
  std::vector<double> spread_;
};

}  // namespace

size_t ReplicateCount(const SurveySample& sample) {
  return std::clamp<size_t>(std::bit_ceil(sample.psus.size() + 1), 64, 256);
}

std::vector<std::vector<float>> ReplicateWeights(const SurveySample& sample,
                                                 const SampleWeights& weights, bool one_each,
                                                 uint64_t seed) {
  Replicator replicator(sample, weights, one_each, seed);
  std::vector<std::vector<float>> replicates(ReplicateCount(sample));
  for (size_t r = 0; r < replicates.size(); ++r)
    replicates[r] = replicator.Make(r, replicates.size());
  return replicates;
}

}  // namespace caravan
