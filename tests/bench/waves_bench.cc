// A simulated survey in waves beside one by lpm; a wave's draw on large frames; the map's accuracy.
#include <cstdio>

#include "engine/simulation/fixed_trials.h"
#include "engine/simulation/wave_trial.h"
#include "tests/bench/timing.h"
#include "tests/support/wave_surveys.h"

namespace caravan {
namespace {

FixedDesign LocalPivotal(const KnownFrame& frame, uint32_t size) {
  FixedDesign design = {FixedMethod::kLocalPivotal,
                        {static_cast<uint32_t>(frame.spots.size())},
                        {size},
                        {},
                        frame.spots,
                        {}};
  if (!design.ShareBy(frame.populations).ok()) std::abort();
  return design;
}

void TimeSurveys() {
  constexpr int kSurveys = 300;
  const KnownFrame frame = ScatteredFrame(1500);
  const Terrain terrain = {frame.populations, frame.spots, false, 100, 1, {kDefaultLimits}};
  const auto milliseconds = [&](const Trial& trial) {
    TrialRandom random(1);
    return 1e3 / kSurveys * CpuSecondsFor([&] {
             for (int survey = 0; survey < kSurveys; ++survey) trial.Run(frame.cases, random);
           });
  };
  const double waves = milliseconds(*WaveTrial(terrain, WavesOn(frame, 100, 4, 100)));
  const double lpm = milliseconds(*FixedTrial(terrain, LocalPivotal(frame, 100), true));
  std::printf(
      "A survey of 100 from 1,500 PSUs in four waves: %.1f ms on one thread, %.1f times lpm's %.2f "
      "ms (target: under 10 ms)\n",
      waves, waves / lpm, lpm);
}

void TimeWave(size_t psus) {
  const KnownFrame frame = ScatteredFrame(psus);
  std::vector<bool> taken(psus);
  std::vector<Observation> results;
  for (uint32_t unit = 0; unit < 500; ++unit) {
    taken[unit] = true;
    results.push_back({unit, frame.populations[unit], frame.cases[unit]});
  }
  TrialRandom random(1);
  const double wave = CpuSecondsFor([&] {
    const WaveDesign design = WavesOn(frame, 750, 2, 0);
    design.Draw(design.Probabilities(1, taken, results), random.AsUniforms());
  });
  const double lpm = CpuSecondsFor([&] { LocalPivotal(frame, 250).Draw(random.AsUniforms()); });
  std::printf(
      "A wave of 250 from 500 results on %zu PSUs: %.2f s, %.1f us a PSU, %.0f times a draw by lpm "
      "(target: under 5 s for 100,000, and linear)\n",
      psus, wave, 1e6 * wave / static_cast<double>(psus), wave / lpm);
}

void JudgeMaps() {
  for (const auto& [name, size, take] : {std::tuple("disarm_civ_simulated", 100, 100),
                                         {"nigeria_trichuris_2013_14", 100, 0},
                                         {"togo_hookworm_2015", 80, 0},
                                         {"loaloa", 40, 0},
                                         {"brazil_tb_municipalities", 80, 800}}) {
    const std::optional<KnownFrame> frame = SharedFrame(name);
    if (!frame) return static_cast<void>(std::puts("../shared/data is absent: no map was judged"));
    const MapAccuracy accuracy = AccuracyOfMap(*frame, size, take, 100);
    std::printf(
        "The map of %s: its limits cover %.1f%%; against a flat map, RMSE %.2f and Brier score "
        "%.2f\n",
        name, 100 * accuracy.coverage, accuracy.error_ratio, accuracy.brier_ratio);
  }
}

}  // namespace
}  // namespace caravan

int main() {
  caravan::TimeSurveys();
  caravan::TimeWave(100'000);
  caravan::TimeWave(1'000'000);
  caravan::JudgeMaps();
}
