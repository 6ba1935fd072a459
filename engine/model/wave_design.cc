#include "engine/model/wave_design.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model/portable_math.h"
#include "engine/model/prevalence_model.h"
#include "engine/sampling/proportional.h"
#include "engine/sampling/spread_designs.h"

namespace caravan {
namespace {

// This much of each wave goes by population, whatever the model says. It bounds the weights.
constexpr double kDefensiveShare = 0.3;
// Of the logit. Without a limit, the places furthest from any result would take the whole score.
constexpr double kMostVariance = 3;

std::vector<double> Scores(const WaveDesign& design, std::span<const Observation> results) {
  std::vector<double> scores = design.frame.populations;
  if (results.empty()) return scores;
  const ModelledField field = ModelPrevalence(design.frame, results);
  for (size_t unit = 0; unit < scores.size(); ++unit) {
    const double people = design.frame.populations[unit];
    const double examined = design.take > 0 ? std::min<double>(design.take, people) : people;
    const MeanAndVariance& logit = field.logits[unit];
    const double mean = std::max(MeanPrevalence(logit), 1e-12);
    const double doubt = PortableExp(std::min(logit.variance, kMostVariance)) - 1;
    scores[unit] *= std::sqrt(mean * mean * doubt + mean / examined) *
                    PortableExp(design.focus * PortableLog(mean));
  }
  return scores;
}

}  // namespace

WaveSizes SplitIntoWaves(std::span<const uint32_t> stratum_sizes, uint32_t waves) {
  WaveSizes sizes(waves, std::vector<uint32_t>(stratum_sizes.size()));
  // Each stratum takes up the rounding of those before it.
  std::vector<int64_t> given(waves);
  int64_t total = 0;
  for (size_t stratum = 0; stratum < stratum_sizes.size(); ++stratum) {
    const int64_t size = stratum_sizes[stratum];
    total += size;
    int64_t before = 0;
    for (uint32_t wave = 0; wave < waves; ++wave) {
      const int64_t wanted = (2 * total * (wave + 2) + waves + 1) / (2 * (int64_t{waves} + 1));
      const int64_t so_far =
          std::clamp<int64_t>(wanted - given[wave], std::max<int64_t>(before, 1), size);
      given[wave] += so_far;
      sizes[wave][stratum] = static_cast<uint32_t>(so_far - before);
      before = so_far;
    }
  }
  return sizes;
}

WaveShares SharesOf(const WaveSizes& sizes, size_t stratum, size_t wave, size_t waves) {
  if (wave >= waves) return {};
  double all = 0;
  double later = 0;
  for (size_t other = 0; other < waves; ++other) {
    all += sizes[other][stratum];
    later += other > wave ? sizes[other][stratum] : 0;
  }
  return {sizes[wave][stratum] / all, later / all};
}

std::vector<double> WaveDesign::Probabilities(size_t wave, const std::vector<bool>& taken,
                                              std::span<const Observation> results) const {
  const std::vector<double> scores = Scores(*this, results);
  std::vector<double> probabilities(frame.size());
  uint32_t begin = 0;
  for (size_t stratum = 0; stratum < stratum_lengths.size(); begin += stratum_lengths[stratum++]) {
    if (sizes[wave][stratum] == 0) continue;
    std::vector<uint32_t> left;
    double score = 0;
    double people = 0;
    for (uint32_t unit = begin; unit < begin + stratum_lengths[stratum]; ++unit) {
      if (taken[unit]) continue;
      left.push_back(unit);
      score += scores[unit];
      people += frame.populations[unit];
    }
    std::vector<double> measures(left.size());
    for (size_t i = 0; i < left.size(); ++i) {
      measures[i] = (1 - kDefensiveShare) * scores[left[i]] / score +
                    kDefensiveShare * frame.populations[left[i]] / people;
    }
    const std::vector<double> own = *ProportionalToSize(measures, sizes[wave][stratum]);
    for (size_t i = 0; i < left.size(); ++i) probabilities[left[i]] = own[i];
  }
  return probabilities;
}

std::vector<WaveDesign::Drawn> WaveDesign::Draw(std::span<const double> probabilities,
                                                Uniforms uniforms) const {
  std::vector<Drawn> drawn;
  uint32_t begin = 0;
  for (uint32_t stratum = 0; stratum < stratum_lengths.size();
       begin += stratum_lengths[stratum++]) {
    const auto own = probabilities.subspan(begin, stratum_lengths[stratum]);
    std::vector<uint32_t> units =
        DrawLocalPivotal(own, std::span(frame.spots).subspan(begin, own.size()), uniforms);
    std::sort(units.begin(), units.end());
    for (const uint32_t unit : units) drawn.push_back({begin + unit, stratum, own[unit]});
  }
  return drawn;
}

}  // namespace caravan
