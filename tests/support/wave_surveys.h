// Frames whose true cases are known, and surveys in waves on them, with no server.
#pragma once

#include <fstream>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "engine/model/portable_math.h"
#include "engine/model/prevalence_model.h"
#include "engine/model/psu_forecast.h"
#include "engine/model/wave_design.h"
#include "engine/simulation/random.h"

namespace caravan {

struct KnownFrame {
  std::vector<double> populations, cases;
  std::vector<Spot> spots;
};

// Scattered PSUs of 200 to 1,200 people on a unit square, with two clusters. The same everywhere.
inline KnownFrame ScatteredFrame(size_t psus, uint64_t seed = 1) {
  TrialRandom random(seed);
  KnownFrame frame;
  for (size_t unit = 0; unit < psus; ++unit) {
    const Spot spot = frame.spots.emplace_back(Spot{random.Uniform(), random.Uniform(), 0});
    const double rate = 0.002 + 0.1 * PortableExp(-60 * SquaredDistance(spot, {0.3, 0.7, 0})) +
                        0.05 * PortableExp(-150 * SquaredDistance(spot, {0.8, 0.2, 0}));
    const double people = frame.populations.emplace_back(200 + random.Below(1000));
    frame.cases.push_back(std::floor(2 * random.Uniform() * rate * people));
  }
  return frame;
}

// One of the shared data's frames. Nothing where that is absent.
inline std::optional<KnownFrame> SharedFrame(const std::string& name) {
  std::ifstream file(CARAVAN_ROOT "/../shared/data/frames/" + name + ".csv");
  std::string line;
  if (!std::getline(file, line)) return std::nullopt;
  KnownFrame frame;
  while (std::getline(file, line)) {
    const std::vector<std::string> cells = absl::StrSplit(line, ',');
    frame.populations.push_back(std::stod(cells[1]));
    frame.cases.push_back(std::stod(cells[2]));
    frame.spots.push_back(SpotAt(std::stod(cells[4]), std::stod(cells[3]), true));
  }
  return frame;
}

inline WaveDesign WavesOn(const KnownFrame& frame, uint32_t size, uint32_t waves, uint32_t take) {
  return {ModelFrame(frame.populations, frame.spots),
          {static_cast<uint32_t>(frame.spots.size())},
          SplitIntoWaves(std::array{size}, waves),
          1,
          take};
}

inline std::vector<Observation> WalkWaves(const WaveDesign& design, const KnownFrame& frame,
                                          TrialRandom& random) {
  std::vector<bool> taken(frame.spots.size());
  std::vector<Observation> results;
  for (size_t wave = 0; wave < design.sizes.size(); ++wave) {
    for (const WaveDesign::Drawn& drawn :
         design.Draw(design.Probabilities(wave, taken, results), random.AsUniforms())) {
      const double people = frame.populations[drawn.unit];
      const double cases = frame.cases[drawn.unit];
      const bool all = design.take == 0 || design.take >= people;
      taken[drawn.unit] = true;
      results.push_back({drawn.unit, all ? people : design.take,
                         all ? cases : random.Hypergeometric(people, cases, design.take)});
    }
  }
  return results;
}

// Over the unvisited PSUs of several surveys.
struct MapAccuracy {
  double coverage = 0;
  double error_ratio = 0;  // The map's RMSE, over that of giving each the frame's true prevalence.
  double brier_ratio = 0;  // The same for the chance of passing twice that, against its true share.
};

inline MapAccuracy AccuracyOfMap(const KnownFrame& frame, uint32_t size, uint32_t take,
                                 int surveys) {
  const WaveDesign design = WavesOn(frame, size, 4, take);
  const double overall = std::reduce(frame.cases.begin(), frame.cases.end()) /
                         std::reduce(frame.populations.begin(), frame.populations.end());
  TrialRandom random(1);
  double psus = 0;
  double covered = 0;
  double squares = 0;
  double flat_squares = 0;
  double above = 0;
  double brier = 0;
  for (int survey = 0; survey < surveys; ++survey) {
    const std::vector<Observation> results = WalkWaves(design, frame, random);
    const ModelledField field = ModelPrevalence(design.frame, results);
    std::vector<bool> visited(frame.spots.size());
    for (const Observation& result : results) visited[result.unit] = true;
    for (size_t unit = 0; unit < visited.size(); ++unit) {
      if (visited[unit]) continue;
      const double truth = frame.cases[unit] / frame.populations[unit];
      const ModelledPsu psu =
          ModelPsu(field.logits[unit], frame.populations[unit], {}, 2 * overall);
      const double is_above = truth > 2 * overall ? 1 : 0;
      ++psus;
      covered += psu.lower <= truth && truth <= psu.upper ? 1 : 0;
      squares += (psu.prevalence - truth) * (psu.prevalence - truth);
      flat_squares += (overall - truth) * (overall - truth);
      above += is_above;
      brier += (psu.chance_above - is_above) * (psu.chance_above - is_above);
    }
  }
  return {covered / psus, std::sqrt(squares / flat_squares), brier / (above * (1 - above / psus))};
}

}  // namespace caravan
