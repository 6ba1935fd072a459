#include "engine/model/wave_design.h"

#include <gtest/gtest.h>

#include <functional>
#include <set>

#include "engine/estimation/sample_builders.h"
#include "engine/sampling/team_routes.h"
#include "engine/simulation/wave_trial.h"
#include "tests/support/frequencies.h"
#include "tests/support/wave_surveys.h"

namespace caravan {
namespace {

TEST(Waves, EachStratumKeepsItsSizeAndIsInTheFirstWave) {
  EXPECT_EQ(SplitIntoWaves(std::array{100U}, 4), (WaveSizes{{40}, {20}, {20}, {20}}));
  TrialRandom random(1);
  for (int round = 0; round < 500; ++round) {
    std::vector<uint32_t> strata(1 + random.Below(12));
    for (uint32_t& size : strata) size = static_cast<uint32_t>(1 + random.Below(round % 30 + 1));
    const WaveSizes sizes = SplitIntoWaves(strata, static_cast<uint32_t>(2 + random.Below(6)));
    for (size_t stratum = 0; stratum < strata.size(); ++stratum) {
      uint32_t sum = 0;
      for (const std::vector<uint32_t>& wave : sizes) sum += wave[stratum];
      ASSERT_EQ(sum, strata[stratum]);
      ASSERT_GE(sizes[0][stratum], 1U);
    }
  }
}

// Every survey that the waves can give, with its probability. Unbiasedness rests on each wave's
// probabilities alone, so a systematic sample, whose outcomes can be listed, stands in for the
// local pivotal method. The next test holds the real draw to the same probabilities.
class WaveEnumeration {
 public:
  using Sight = std::function<std::vector<Observation>(const std::vector<Observation>&)>;

  // `sight` gives what the model is told of the results so far. The estimate is from `waves`.
  WaveEnumeration(uint32_t take, Sight sight, size_t waves, std::vector<uint32_t> lengths = {6},
                  const std::vector<uint32_t>& sizes = {4})
      : design_{ModelFrame({3, 4, 5, 12, 4, 3},
                           {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {5, 1, 0}, {6, 0, 0}, {9, 3, 0}}),
                std::move(lengths), SplitIntoWaves(sizes, 3), 1, take},
        sight_(std::move(sight)),
        waves_(waves) {
    Wave({std::vector<bool>(6), {}, FixedSampleBuilder({true, {}, {}})}, 0, 1);
  }

  void ExpectUnbiased() const {
    EXPECT_NEAR(chance_, 1, 1e-9);
    EXPECT_NEAR(mean_, std::reduce(kCases.begin(), kCases.end()), 1e-9);
  }
  // How many different sets of probabilities the second wave had.
  size_t second_waves() const { return second_waves_.size(); }

 private:
  static constexpr std::array<double, 6> kCases = {2, 3, 1, 0, 0, 1};
  struct SoFar {
    std::vector<bool> taken;
    std::vector<Observation> results;
    FixedSampleBuilder sample;
  };

  void Wave(SoFar so_far, uint32_t wave, double chance) {
    if (wave == waves_) {
      chance_ += chance;
      mean_ += chance * so_far.sample.Estimate(31, {}).ht.total;
      return;
    }
    const std::vector<double> p = design_.Probabilities(wave, so_far.taken, sight_(so_far.results));
    if (wave == 1) second_waves_.insert(p);
    std::vector<double> ends(p.size());
    std::partial_sum(p.begin(), p.end(), ends.begin());
    std::set<double> cuts = {0, 1};
    for (const double end : ends) cuts.insert(end - std::floor(end));
    for (auto cut = cuts.begin(); std::next(cut) != cuts.end(); ++cut) {
      const double width = *std::next(cut) - *cut;
      if (width < 1e-13) continue;
      std::vector<uint32_t> units(std::lround(ends.back()));
      for (uint32_t hit = 0; hit < units.size(); ++hit) {
        const auto found = std::upper_bound(ends.begin(), ends.end(), *cut + width / 2 + hit);
        units[hit] = static_cast<uint32_t>(found - ends.begin());
      }
      Examine(so_far, wave, p, units, chance * width);
    }
  }

  void Examine(const SoFar& so_far, uint32_t wave, const std::vector<double>& p,
               std::span<const uint32_t> units, double chance) {
    if (units.empty()) return Wave(so_far, wave + 1, chance);
    const uint32_t unit = units[0];
    const uint32_t stratum = unit < design_.stratum_lengths[0] ? 0 : 1;
    const double people = design_.frame.populations[unit];
    const double examined = design_.take > 0 ? design_.take : people;
    const WaveShares shares = SharesOf(design_.sizes, stratum, wave, waves_);
    for (int cases = 0; cases <= examined; ++cases) {
      const double positive = cases;
      const double branch = Ways(kCases[unit], positive) *
                            Ways(people - kCases[unit], examined - positive) /
                            Ways(people, examined);
      if (branch == 0) continue;
      SoFar next = so_far;
      next.taken[unit] = true;
      next.results.push_back({unit, examined, positive});
      FixedLayout::Psu place = {stratum, design_.frame.spots[unit]};
      place.wave = {wave, p[unit], shares.own};
      next.sample.Add(people, 1 / shares.Weight(p[unit]), 0, place,
                      UnitResult{{people * positive / examined, 0}, examined});
      Examine(next, wave, p, units.subspan(1), chance * branch);
    }
  }

  static double Ways(double from, double chosen) {
    double ways = 1;
    for (int i = 0; i < chosen; ++i) ways *= std::max(from - i, 0.0) / (i + 1);
    return ways;
  }

  WaveDesign design_;
  Sight sight_;
  size_t waves_;
  double chance_ = 0;
  double mean_ = 0;
  std::set<std::vector<double>> second_waves_;
};

TEST(Waves, HtIsUnbiasedByEnumerationWhateverTheModelIsTold) {
  using Results = std::vector<Observation>;
  const auto all = [](const Results& results) { return results; };
  const auto backwards = [](Results results) {
    for (Observation& result : results) result.positive = result.examined - result.positive;
    return results;
  };
  // As with cultures: the results that have a case are the late ones.
  const auto late = [](Results results) {
    std::erase_if(results, [](const Observation& result) { return result.positive > 0; });
    return results;
  };
  for (const WaveEnumeration::Sight& sight :
       std::vector<WaveEnumeration::Sight>{all, backwards, late}) {
    for (const uint32_t take : {0, 2}) {
      for (const size_t waves : {1, 2, 3}) WaveEnumeration(take, sight, waves).ExpectUnbiased();
      WaveEnumeration(take, sight, 3, {4, 2}, {3, 1}).ExpectUnbiased();
    }
  }
  // The second stage's results do steer, so the test is not one of a fixed design.
  EXPECT_GT(WaveEnumeration(2, all, 2).second_waves(), WaveEnumeration(0, all, 2).second_waves());
}

TEST(Waves, ADrawKeepsItsProbabilitiesAndNoneFallsBelowItsFloor) {
  const KnownFrame frame = ScatteredFrame(60);
  WaveDesign design = WavesOn(frame, 30, 2, 0);
  design.stratum_lengths = {40, 20};
  design.sizes = SplitIntoWaves(std::array{21U, 9U}, 2);
  design.focus = 2;
  std::vector<bool> taken(60);
  std::vector<Observation> results;
  std::array<double, 2> people = {};
  for (uint32_t unit = 0; unit < 60; ++unit) {
    taken[unit] = unit % 3 == 0;
    if (taken[unit]) results.push_back({unit, frame.populations[unit], frame.cases[unit]});
    if (!taken[unit]) people[unit / 40] += frame.populations[unit];
  }
  const std::vector<double> p = design.Probabilities(1, taken, results);
  constexpr int kRuns = 20'000;
  std::vector<double> hits(60);
  TrialRandom random(1);
  for (int run = 0; run < kRuns; ++run) {
    std::vector<uint32_t> sizes(2);
    for (const WaveDesign::Drawn& drawn : design.Draw(p, random.AsUniforms())) {
      ++hits[drawn.unit];
      ++sizes[drawn.stratum];
    }
    ASSERT_EQ(sizes, design.sizes[1]);
  }
  for (uint32_t unit = 0; unit < 60; ++unit) {
    EXPECT_LT(Sigmas(hits[unit], kRuns, p[unit]), 5) << unit;
    const double floor =
        0.3 * design.sizes[1][unit / 40] * frame.populations[unit] / people[unit / 40];
    EXPECT_TRUE(taken[unit] ? p[unit] == 0 : p[unit] >= floor) << unit;
  }
}

TEST(Waves, TheyFindMoreCasesAndTheirVarianceEstimateIsNearTheTruth) {
  const KnownFrame frame = ScatteredFrame(400);
  const double truth = std::reduce(frame.cases.begin(), frame.cases.end());
  const double people = std::reduce(frame.populations.begin(), frame.populations.end());
  // With 5 examined, nearly all the variance is the second stage's.
  for (const uint32_t take : {5, 150}) {
    const auto trial = WaveTrial({frame.populations, frame.spots, false, take, 2, {}},
                                 WavesOn(frame, 45, 3, take));
    RunningMean totals;
    RunningMean variances;
    RunningMean cases;
    TrialRandom random(1);
    for (int run = 0; run < 1200; ++run) {
      const TrialResult result = trial->Run(frame.cases, random);
      ASSERT_EQ(result.psus, 45);
      totals.Add(result.estimate(0).total);
      variances.Add(result.estimate(0).variance);
      cases.Add(result.cases);
    }
    EXPECT_TRUE(totals.IsAbout(truth));
    EXPECT_NEAR(variances.mean() / totals.variance(), take == 5 ? 1 : 1.15, 0.25) << take;
    if (take > 5) EXPECT_GT(cases.mean(), 1.4 * 45 * take * truth / people);
  }
}

TEST(Waves, FurtherStopsEvenOutTheWorkAndStayNearEachTeam) {
  std::vector<Spot> line;
  for (const double x : {7, 0, 3, 9, 1, 8, 2}) line.push_back({x, 0, 0});
  const std::vector<BusyTeam> teams = {{{10, 0, 0}, 1}, {{5, 0, 0}, 9}, {{-1, 0, 0}, 0}};
  EXPECT_EQ(RouteFurtherStops(line, teams, false).stops,
            (std::vector<std::vector<uint32_t>>{{3, 5, 0}, {}, {1, 4, 6, 2}}));
}

}  // namespace
}  // namespace caravan
