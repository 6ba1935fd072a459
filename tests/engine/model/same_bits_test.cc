// It runs on ARM64 too: a wave that was drawn on one machine is verified on another.
#include <gtest/gtest.h>

#include <bit>

#include "tests/support/wave_surveys.h"

namespace caravan {
namespace {

// A change here changes the waves of surveys that are under way. See kWaveModelVersion.
TEST(WaveModel, GivesTheSameBitsOnEveryMachine) {
  const KnownFrame frame = ScatteredFrame(1003);
  WaveDesign design = WavesOn(frame, 101, 4, 150);
  design.frame.AddKnownCases(ScatteredFrame(1003, 2).cases);
  design.frame.AddColumn(ScatteredFrame(1003, 3).populations);
  design.focus = 1.3;
  TrialRandom random(1);
  const std::vector<Observation> results = WalkWaves(design, frame, random);
  uint64_t digest = 0;
  for (const Observation& result : results) digest = SplitMix(digest + result.unit)();
  for (const double probability : design.Probabilities(3, std::vector<bool>(1003), results))
    digest = SplitMix(digest + std::bit_cast<uint64_t>(probability))();
  EXPECT_EQ(digest, 418887346220398638U);
}

}  // namespace
}  // namespace caravan
