#include "engine/sampling/sequential_walk.h"

#include <cmath>

#include "engine/sampling/general_walk.h"
#include "engine/sampling/hot_rule.h"
#include "engine/sampling/proportional.h"
#include "engine/simulation/random.h"
#include "tests/support/enumeration.h"
#include "tests/support/expect.h"
#include "tests/support/literal_matrix.h"

namespace caravan {
namespace {

struct RandomLeg {
  SequentialRule rule;
  std::vector<double> initial;
  double hot_share = 0;

  explicit RandomLeg(Random& random) {
    std::vector<double> sizes(1 + static_cast<size_t>(random.Below(80)));
    const double skew = 3 * random.Uniform();
    for (double& size : sizes) size = std::exp(skew * random.Normal());
    rule.conditional = random.Chance(0.85);
    rule.size = 1 + static_cast<uint32_t>(random.Below(sizes.size()));
    rule.floor = random.Chance(0.5) ? 0 : 0.3 * random.Uniform();
    rule.floor_share = random.Chance(0.3) ? 0 : random.Uniform();
    if (random.Chance(0.5)) rule.max_run = static_cast<uint32_t>(random.Below(4));
    initial = Must(ProportionalToSize(sizes, rule.size));
    hot_share = random.Uniform();
  }

  Outcome Draw(const Chance& chance, Random& random) const {
    if (!chance.Selects(random.Uniform())) return Outcome::kSkipped;
    return random.Chance(hot_share) ? Outcome::kHot : Outcome::kCold;
  }
};

TEST(SequentialWalk, EveryRowEqualsTheLiteralMatrix) {
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const RandomLeg leg(random);
    SequentialWalk walk(leg.rule, leg.initial);
    LiteralMatrix matrix(leg.rule, leg.initial);
    while (!walk.done()) {
      const std::vector<double> row = walk.Row();
      ASSERT_EQ(row.size(), leg.initial.size() - walk.position());
      ASSERT_EQ(row[0], walk.Next().probability);
      ASSERT_EQ(walk.Next().reason == Reason::kForced, matrix.Forced()) << "seed " << seed;
      for (size_t k = 0; k < row.size(); ++k) {
        ASSERT_NEAR(row[k], matrix.Probability(walk.position() + k), 1e-12) << "seed " << seed;
      }
      const Outcome outcome = leg.Draw(walk.Next(), random);
      walk.Step(outcome);
      matrix.Step(outcome != Outcome::kSkipped, outcome == Outcome::kHot);
    }
  }
}

TEST(SequentialWalk, KeepsItsMinimumItsFloorsAndItsCapEvenWithTheWorstLuck) {
  for (uint64_t seed = 0; seed < 4000; ++seed) {
    Random random(seed);
    RandomLeg leg(random);
    leg.rule.conditional = true;
    const bool unlucky = seed % 2 == 0;
    SequentialWalk walk(leg.rule, leg.initial);
    uint32_t run = 0;
    while (!walk.done()) {
      const Chance chance = walk.Next();
      ASSERT_LE(chance.probability, 1);
      ASSERT_GE(chance.probability, leg.rule.floor_share * leg.initial[walk.position()]);
      ASSERT_GE(chance.probability, walk.position() == 0 ? 0 : leg.rule.floor);
      run = chance.reason == Reason::kForced ? run + 1 : 0;
      ASSERT_LE(run, leg.rule.max_run.value_or(run));
      walk.Step(unlucky && chance.probability < 1 ? Outcome::kSkipped : leg.Draw(chance, random));
    }
    ASSERT_GE(walk.selected(), leg.rule.size) << "seed " << seed;
  }
}

TEST(SequentialWalk, AfterTheLongestRunTheOrdinaryRuleAppliesAndARunMayStartAgain) {
  const std::vector<double> initial(10, 0.2);
  SequentialWalk walk({false, 2, 0, 0, 2}, initial);
  std::string reasons;
  for (int step = 0; step < 7; ++step) {
    reasons += ReasonName(walk.Next().reason)[0];
    walk.Step(Outcome::kHot);
  }
  EXPECT_EQ(reasons, "rffrffr");
}

// Mecatti et al. 2023, equations 6 and 21, with M = 10 and q = 0.2.
TEST(SequentialWalk, PosaGivesThePapersInclusionProbabilitiesAndVariance) {
  const std::vector<bool> y = {false, true, false, true, false, false, false, true, true, false};
  const std::vector<double> expected = {.2, .2, .36, .2, .36, .2, .2, .2, .36, .488};
  const std::vector<double> initial(10, 0.2);
  std::vector<double> inclusion(10);
  Moments pseudo_ht;
  Moments ht;
  ForEachSample(SequentialWalk({false, 2, 0, 0, {}}, initial), y,
                [&](double probability, const std::vector<Step>& steps) {
                  double conditional = 0;
                  double unconditional = 0;
                  for (size_t h = 0; h < steps.size(); ++h) {
                    if (!steps[h].selected) continue;
                    inclusion[h] += probability;
                    conditional += y[h] ? 0.1 / steps[h].chance.probability : 0;
                    unconditional += y[h] ? 0.1 / expected[h] : 0;
                  }
                  pseudo_ht.Add(probability, conditional, 0);
                  ht.Add(probability, unconditional, 0);
                });
  EXPECT_THAT(inclusion, testing::Pointwise(testing::DoubleNear(1e-12), expected));
  EXPECT_NEAR(pseudo_ht.mean, 0.4, 1e-12);
  EXPECT_NEAR(pseudo_ht.variance(), 0.152, 1e-12);
  EXPECT_NEAR(ht.variance(), 0.173333, 1e-6);
}

TEST(SequentialRule, RefusesFloorsThatAreNoProbabilities) {
  for (const double bad : {-0.1, 1.5, std::nan("")}) {
    EXPECT_THAT(CheckRule({true, 1, bad, 0.5, {}}), Fails(kInvalid, "--floor "));
    EXPECT_THAT(CheckRule({true, 1, 0, bad, {}}), Fails(kInvalid, "--floor-share"));
  }
}

TEST(HotRule, AShareExactlyOnTheThresholdIsHot) {
  for (uint64_t per_thousand = 1; per_thousand < 1000; ++per_thousand) {
    const HotRule rule = {std::stod(std::to_string(per_thousand) + "e-3"), 0};
    for (const uint64_t thousands : {1, 3, 7, 49}) {
      ASSERT_TRUE(rule.IsHot(per_thousand * thousands, 1000 * thousands));
      ASSERT_FALSE(rule.IsHot(per_thousand * thousands - 1, 1000 * thousands));
    }
  }
  EXPECT_TRUE((HotRule{0, 3}).IsHot(3, 1'000'000));
  EXPECT_FALSE((HotRule{0, 3}).IsHot(2, 2));
}

TEST(GeneralWalk, WithNoWeightsIsPosa) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const RandomLeg leg(random);
    SequentialWalk posa({false, leg.rule.size, 0, 0, {}}, leg.initial);
    GeneralWalk general(leg.initial);
    while (!posa.done()) {
      ASSERT_THAT(posa.Row(),
                  testing::ElementsAreArray(general.Row().data(), general.Row().size()));
      const Outcome outcome = leg.Draw(posa.Next(), random);
      posa.Step(outcome);
      ASSERT_OK(general.Step(outcome, {}));
    }
    EXPECT_TRUE(general.done());
  }
}

TEST(GeneralWalk, AppliesEquationTwoAndRefusesWeightsThatBreakIt) {
  GeneralWalk walk(std::vector{0.4, 0.5, 0.5, 0.6});
  EXPECT_THAT(walk.Step(Outcome::kCold, std::vector{0.1, 0.9}), Fails(kInvalid, "weight 2"));
  EXPECT_THAT(walk.Step(Outcome::kCold, std::vector(4, 0.0)), Fails(kInvalid, "only 3"));
  ASSERT_OK(walk.Step(Outcome::kHot, std::vector{0.5, 0.25, -0.5}));
  EXPECT_EQ(walk.Next().reason, Reason::kForced);
  EXPECT_THAT(std::vector(walk.Row().begin(), walk.Row().end()),
              testing::Pointwise(testing::DoubleNear(1e-15), {1.0, 0.35, 0.9}));
  ASSERT_OK(walk.Step(Outcome::kCold, std::vector{0.5, 0.5}));  // A certain PSU shifts nothing.
  ASSERT_OK(walk.Step(Outcome::kSkipped, std::vector{0.2}));
  EXPECT_NEAR(walk.Next().probability, 0.97, 1e-15);
}

}  // namespace
}  // namespace caravan
