// Waves: a sample of a fixed size, drawn in steps that each follow a model of the results so far.
// docs/waves.md has the formulas.
#pragma once

#include <span>
#include <vector>

#include "engine/model/model_frame.h"
#include "engine/sampling/uniforms.h"

namespace caravan {

// For each wave, the size of each stratum. Waves count from 0 here, and from 1 for users.
using WaveSizes = std::vector<std::vector<uint32_t>>;

// The first wave takes two shares and each later one takes one, so 40% of four waves come first. It
// has a PSU of every stratum. Where the sizes are too small for that many, a wave is left empty.
WaveSizes SplitIntoWaves(std::span<const uint32_t> stratum_sizes, uint32_t waves);

// In the estimate from the first `waves` waves, a PSU drawn in `wave` with probability π has the
// weight own / π + later.
struct WaveShares {
  double own = 0;
  double later = 0;

  double Weight(double probability) const { return own / probability + later; }
};
WaveShares SharesOf(const WaveSizes& sizes, size_t stratum, size_t wave, size_t waves);

struct WaveDesign {
  struct Drawn {
    uint32_t unit = 0;
    uint32_t stratum = 0;
    double probability = 0;  // Given the earlier waves and `results`.
  };

  ModelFrame frame;  // Units come stratum after stratum.
  std::vector<uint32_t> stratum_lengths;
  WaveSizes sizes;
  double focus = 1;
  uint32_t take = 0;  // People to examine in each PSU; 0 for all.

  // By unit. `taken` marks those of earlier waves, which get 0. With no result, they are in
  // proportion to the population.
  std::vector<double> Probabilities(size_t wave, const std::vector<bool>& taken,
                                    std::span<const Observation> results) const;
  // A spread sample with those probabilities, in the order of the units.
  std::vector<Drawn> Draw(std::span<const double> probabilities, Uniforms uniforms) const;
};

}  // namespace caravan
