// Full enumeration. The expected values come from an independent implementation.
#include "tests/support/enumeration.h"

#include <array>
#include <bit>
#include <numeric>

#include "engine/estimation/running_guess.h"
#include "engine/estimation/sequential_estimators.h"
#include "engine/sampling/hot_rule.h"
#include "engine/sampling/proportional.h"
#include "engine/simulation/random.h"
#include "tests/support/equal_weights.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

struct Reference {
  const char* name;
  SequentialRule rule;
  int samples;
  size_t smallest;
  double expected_size;
  std::array<double, 3> pseudo_ht;  // Mean, variance, and mean of the variance estimate.
  std::array<double, 3> assisted;
  std::vector<double> walk_probabilities;
  double walk_total;
  double walk_variance;
};

std::vector<Reference> References() {
  return {{"posa",
           {false, 3, 0, 0, {}},
           256,
           0,
           3.96225,
           {51.00000000000003, 948.0974145706144, 948.0974145706148},
           {51.0, 469.9795479039479, 469.97954790394766},
           {0.27, 0.33, 0.21, 1, 1, 0.24, 0.36, 0.18, 0.42, 1},
           89.04761904761904,
           1848.8662131519275},
          {"cposa, defaults",
           {true, 3, 0, 0.5, {}},
           231,
           3,
           4.378726721178495,
           {51.0, 1025.8269606164624, 1025.8269606164627},
           {51.0, 517.2782325086629, 517.2782325086629},
           {0.27, 0.36, 0.285, 1, 1, 0.21285714285714286, 0.38607142857142857, 0.33476190476190476,
            0.7421428571428571, 1},
           66.40089154551441,
           769.6680338225622},
          {"cposa, absolute floor",
           {true, 3, 0.05, 0, {}},
           231,
           3,
           4.304049975536734,
           {51.0, 1253.7168730507674, 1253.7168730507667},
           {51.0, 608.4736945730755, 608.4736945730755},
           {0.27, 0.36, 0.285, 1, 1, 0.21285714285714286, 0.38607142857142857, 0.33476190476190476,
            0.7421428571428571, 1},
           66.40089154551441,
           769.6680338225622},
          {"cposa, no floor",
           {true, 3, 0, 0, {}},
           159,
           3,
           4.219068037298043,
           {50.02130987018917, 4110.837550868434, 4137.850981148038},
           {50.48417812245993, 1688.8768379377307, 1672.2137057934517},
           {0.27, 0.36, 0.285, 1, 1, 0.21285714285714286, 0.38607142857142857, 0.33476190476190476,
            0.7421428571428571, 1},
           66.40089154551441,
           769.6680338225622}};
}

struct Population {
  std::vector<double> people = {900, 1100, 700, 1300, 1000, 800, 1200, 600, 1400, 1000};
  std::vector<double> cases = {1, 0, 9, 14, 2, 0, 3, 7, 11, 4};

  std::vector<bool> Hot() const {
    std::vector<bool> hot;
    for (size_t h = 0; h < people.size(); ++h) {
      hot.push_back(HotRule{0.005, 0}.IsHot(static_cast<uint64_t>(cases[h]),
                                            static_cast<uint64_t>(people[h])));
    }
    return hot;
  }

  SequentialSample Sample(const std::vector<Step>& steps, bool learning) const {
    SequentialSample sample;
    RunningGuess guess(0.004);
    for (size_t h = 0; h < steps.size(); ++h) {
      sample.population += people[h];
      sample.guess += guess.Cases(people[h]);
      if (!steps[h].selected) continue;
      sample.selected.push_back({people[h], steps[h].chance.probability, guess.Cases(people[h]),
                                 people[h], ExpandToPsu(people[h], 0, people[h], cases[h])});
      if (learning && steps[h].chance.InformsGuess()) guess.Learn(people[h], cases[h]);
    }
    return sample;
  }
};

void ExpectMoments(const Moments& moments, const std::array<double, 3>& expected) {
  EXPECT_NEAR(moments.mean, expected[0], 1e-9);
  EXPECT_NEAR(moments.variance(), expected[1], 1e-9);
  EXPECT_NEAR(moments.mean_variance_estimate, expected[2], 1e-9);
}

TEST(Enumeration, ReproducesTheReferenceIncludingTheBiasWithNoFloor) {
  const Population population;
  const std::vector<double> initial = Must(ProportionalToSize(population.people, 3));
  for (const Reference& reference : References()) {
    SCOPED_TRACE(reference.name);
    int samples = 0;
    int walks = 0;
    size_t smallest = initial.size();
    double expected_size = 0;
    Moments pseudo_ht;
    Moments assisted;
    ForEachSample(
        SequentialWalk(reference.rule, initial), population.Hot(),
        [&](double probability, const std::vector<Step>& steps) {
          const SequentialSample sample = population.Sample(steps, false);
          const SequentialEstimates estimates = EstimateSequential(sample);
          ++samples;
          smallest = std::min(smallest, sample.selected.size());
          expected_size += probability * static_cast<double>(sample.selected.size());
          pseudo_ht.Add(probability, estimates.pseudo_ht.total, estimates.pseudo_ht.variance);
          assisted.Add(probability, estimates.assisted.total, estimates.assisted.variance);

          std::string selected;
          std::vector<double> probabilities;
          for (const Step& step : steps) {
            selected += step.selected ? '1' : '0';
            probabilities.push_back(step.chance.probability);
          }
          if (selected != "0011100011") return;
          ++walks;
          EXPECT_THAT(probabilities,
                      testing::Pointwise(testing::DoubleNear(1e-12), reference.walk_probabilities));
          EXPECT_NEAR(estimates.pseudo_ht.total, reference.walk_total, 1e-9);
          EXPECT_NEAR(estimates.pseudo_ht.variance, reference.walk_variance, 1e-9);
        });
    EXPECT_EQ(walks, 1);
    EXPECT_EQ(samples, reference.samples);
    EXPECT_EQ(smallest, reference.smallest);
    EXPECT_NEAR(expected_size, reference.expected_size, 1e-9);
    ExpectMoments(pseudo_ht, reference.pseudo_ht);
    ExpectMoments(assisted, reference.assisted);
  }
}

// About a tenth of its PSUs may be far larger than the rest.
Population UnevenPopulation(Random& random, uint64_t cases_below) {
  Population population;
  for (size_t h = 0; h < population.people.size(); ++h) {
    population.people[h] =
        static_cast<double>(100 + random.Below(random.Chance(0.1) ? 20000 : 2000));
    population.cases[h] = static_cast<double>(random.Below(cases_below));
  }
  return population;
}

TEST(Enumeration, TotalsAndVariancesAreUnbiasedWithAFloorACapAndARunningGuess) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Population population = UnevenPopulation(random, 12);
    const double truth = std::accumulate(population.cases.begin(), population.cases.end(), 0.0);
    SequentialRule rule = {seed % 4 != 0,
                           static_cast<uint32_t>(1 + random.Below(6)),
                           0.1 * random.Uniform(),
                           0.2 + 0.8 * random.Uniform(),
                           {}};
    if (seed % 2 == 1) rule.max_run = static_cast<uint32_t>(random.Below(3));
    const std::vector<double> initial = Must(ProportionalToSize(population.people, rule.size));
    std::array<Moments, 2> both;
    ForEachSample(
        SequentialWalk(rule, initial), population.Hot(),
        [&](double probability, const std::vector<Step>& steps) {
          const SequentialEstimates estimates = EstimateSequential(population.Sample(steps, true));
          both[0].Add(probability, estimates.pseudo_ht.total, estimates.pseudo_ht.variance);
          both[1].Add(probability, estimates.assisted.total, estimates.assisted.variance);
        });
    for (const Moments& moments : both) {
      EXPECT_NEAR(moments.mean, truth, 1e-9);
      EXPECT_NEAR(moments.mean_variance_estimate / moments.variance(), 1, 1e-9);
    }
  }
}

TEST(Enumeration, ABudgetIsNeverPassedAndLeavesTheTotalsUnbiased) {
  int spent_early = 0;
  for (uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Population population = UnevenPopulation(random, 20);
    const double truth = std::accumulate(population.cases.begin(), population.cases.end(), 0.0);
    const auto size = static_cast<uint32_t>(1 + random.Below(5));
    SequentialRule rule = {true, size, 0, 0.5, {}, static_cast<uint32_t>(seed % 4)};
    if (seed % 3 == 0) rule.max_run = 1;
    const std::vector<double> initial = Must(ProportionalToSize(population.people, size));
    std::array<Moments, 2> both;
    ForEachSample(SequentialWalk(rule, initial), population.Hot(),
                  [&](double probability, const std::vector<Step>& steps) {
                    const SequentialSample sample = population.Sample(steps, true);
                    ASSERT_GE(sample.selected.size(), size);
                    ASSERT_LE(sample.selected.size(), size + *rule.max_added);
                    for (const Step& step : steps) ASSERT_GT(step.chance.probability, 0);
                    spent_early += steps.back().chance.GivenThePast() == 0 ? 1 : 0;
                    const SequentialEstimates estimates = EstimateSequential(sample);
                    both[0].Add(probability, estimates.pseudo_ht.total,
                                estimates.pseudo_ht.variance);
                    both[1].Add(probability, estimates.assisted.total, estimates.assisted.variance);
                  });
    for (const Moments& moments : both) EXPECT_NEAR(moments.mean, truth, 1e-9);
    // It leaves out the last draw's covariances, which are negative.
    EXPECT_GE(both[0].mean_variance_estimate, both[0].variance() - 1e-9);
  }
  EXPECT_GT(spent_early, 1000);
}

TEST(Enumeration, ABudgetThatCannotBeReachedChangesNothing) {
  const Population population;
  const std::vector<double> initial = Must(ProportionalToSize(population.people, 3));
  const auto chances = [&](std::optional<uint32_t> max_added) {
    std::vector<double> all;
    ForEachSample(
        SequentialWalk({true, 3, 0, 0.5, {}, max_added}, initial), population.Hot(),
        [&](double probability, const std::vector<Step>&) { all.push_back(probability); });
    return all;
  };
  EXPECT_EQ(chances(10), chances(std::nullopt));
}

// Three of each PSU's five people are examined, and what they show decides whether it is hot.
void EnumerateBothStages(const SequentialWalk& walk, const SequentialSample& sample,
                         double probability, Moments& moments) {
  constexpr std::array<int, 5> kCases = {2, 0, 3, 1, 4};
  if (walk.done()) {
    const Estimate estimate = EstimateSequential(sample).pseudo_ht;
    return moments.Add(probability, estimate.total, estimate.variance);
  }
  const double p = walk.Next().probability;
  SequentialWalk skipped = walk;
  skipped.Step(Outcome::kSkipped);
  if (p < 1) EnumerateBothStages(skipped, sample, probability * (1 - p), moments);
  std::array<int, 4> ways = {};  // Of the ten samples, by the cases found.
  for (unsigned people = 0; people < 32; ++people) {
    if (std::popcount(people) == 3)
      ++ways.at(std::popcount(people & ((1U << kCases.at(walk.position())) - 1)));
  }
  for (int found = 0; found <= 3; ++found) {
    if (ways.at(found) == 0) continue;
    SequentialWalk next = walk;
    next.Step(found >= 2 ? Outcome::kHot : Outcome::kCold);
    SequentialSample longer = sample;
    longer.selected.push_back({5, p, 0, 3, ExpandToPsu(5, 0, 3, found)});
    EnumerateBothStages(next, longer, probability * p * ways.at(found) / 10, moments);
  }
}

TEST(Enumeration, TheSecondStageTermMakesTheVarianceUnbiased) {
  const std::vector<double> initial(5, 0.4);
  Moments moments;
  EnumerateBothStages(SequentialWalk({true, 2, 0, 0.5, {}}, initial), {25, 0, {}}, 1, moments);
  EXPECT_NEAR(moments.mean, 10, 1e-9);
  EXPECT_NEAR(moments.mean_variance_estimate, moments.variance(), 1e-9);
}

}  // namespace
}  // namespace caravan
