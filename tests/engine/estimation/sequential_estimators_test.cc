#include "engine/estimation/sequential_estimators.h"

#include <cmath>

#include "engine/estimation/running_guess.h"
#include "engine/simulation/random.h"
#include "tests/support/equal_weights.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

SelectedPsu Census(double people, double cases, double probability) {
  return {people, probability, 0, people, ExpandToPsu(people, 0, people, cases)};
}

TEST(SequentialEstimators, RatioMatchesAWorkedExample) {
  // Weighted: 30 cases among 6,000 people. The residuals are -3 and +1.5.
  const Estimate ratio =
      EstimateSequential({9000, 0, {Census(1000, 2, 0.5), Census(1000, 6.5, 0.25)}}).ratio;
  EXPECT_NEAR(ratio.total, 45, 1e-12);
  EXPECT_NEAR(ratio.variance, (0.5 * 9 / 0.25 + 0.75 * 2.25 / 0.0625) * 1.5 * 1.5, 1e-9);
}

TEST(SequentialEstimators, AnUnreachablePsuIsLeftOutOfTheRatioAndFilledInTheOthers) {
  SequentialSample sample = {9000, 0, {Census(1000, 2, 0.5), Census(1000, 6.5, 0.25)}};
  const SequentialEstimates before = EstimateSequential(sample);
  sample.selected.push_back({400, 0.2, 0, 0, std::nullopt});
  const SequentialEstimates after = EstimateSequential(sample);
  EXPECT_EQ(after.ratio.total, before.ratio.total);
  EXPECT_EQ(after.ratio.variance, before.ratio.variance);
  EXPECT_NEAR(after.pseudo_ht.total, 30 + 0.005 * 2000, 1e-12);
  EXPECT_NEAR(after.assisted.total, 40, 1e-12);
  EXPECT_NEAR(after.unreachable_share, 0.25, 1e-12);
}

TEST(Interval, UsesStudentsTOnTheLogitScale) {
  // From tables, t(0.975, 9) = 2.262157.
  const Interval limits = LogitInterval(0.01, 0.002, 9);
  const auto logit = [](double p) { return std::log(p / (1 - p)); };
  EXPECT_NEAR(logit(limits.upper) - logit(0.01), 2.262157 * 0.002 / 0.0099, 1e-6);
  EXPECT_NEAR(logit(0.01) - logit(limits.lower), 2.262157 * 0.002 / 0.0099, 1e-6);
}

TEST(SequentialEstimators, WithNoCaseTheUpperLimitIsTheExactOne) {
  const SequentialEstimates none =
      EstimateSequential({1000, 0, {Census(50, 0, 0.1), Census(50, 0, 0.1)}});
  for (const Estimate& estimate : {none.ratio, none.pseudo_ht}) {
    EXPECT_EQ(estimate.limits.lower, 0);
    EXPECT_NEAR(estimate.limits.upper, 0.03621669, 1e-8);  // Clopper-Pearson, 0 of 100.
  }
}

TEST(SequentialEstimators, ACensusOfTheWholeFrameHasNoUncertainty) {
  const Estimate all = EstimateSequential({300, 0, {Census(100, 1, 1), Census(200, 5, 1)}}).ratio;
  EXPECT_EQ(all.variance, 0);
  EXPECT_DOUBLE_EQ(all.limits.lower, 0.02);
  EXPECT_DOUBLE_EQ(all.limits.upper, 0.02);
}

TEST(SequentialEstimators, OddSamplesGiveFiniteOrderedAnswers) {
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    SequentialSample sample = {
        static_cast<double>(random.Below(3) * 500 + 1), random.Uniform(), {}};
    for (uint64_t count = random.Below(4); count > 0; --count) {
      const double people = random.Chance(0.3) ? 0.5 : 100;
      const auto examined = static_cast<double>(1 + random.Below(3) * 75);
      const double cases = std::floor(examined * static_cast<double>(random.Below(3)) / 2);
      sample.population += people;
      sample.selected.push_back({people, random.Chance(0.4) ? 1 : 0.01, random.Uniform(), examined,
                                 ExpandToPsu(people, 0, examined, cases)});
      sample.guess += sample.selected.back().guess;
      if (random.Chance(0.2)) sample.selected.back().total.reset();
    }
    const SequentialEstimates all = EstimateSequential(sample);
    for (const Estimate& estimate : {all.pseudo_ht, all.ratio, all.assisted}) {
      ASSERT_TRUE(std::isfinite(estimate.total) && estimate.variance >= 0) << seed;
      const Interval& limits = estimate.limits;
      ASSERT_TRUE(0 <= limits.lower && limits.lower <= limits.upper && limits.upper <= 1) << seed;
      ASSERT_GT(limits.upper, 0) << seed;
    }
  }
}

TEST(RunningGuess, StartsWithTheWeightOfTwoPsus) {
  RunningGuess guess(0.01);
  EXPECT_DOUBLE_EQ(guess.Cases(500), 5);
  guess.Learn(100, 4);
  EXPECT_DOUBLE_EQ(guess.Cases(500), 10);
  EXPECT_DOUBLE_EQ(GuessSize(500, 3, 100), 400);
  EXPECT_DOUBLE_EQ(GuessSize(500, 0, 0), 500);
}

}  // namespace
}  // namespace caravan
