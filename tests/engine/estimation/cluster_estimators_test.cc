#include "engine/estimation/cluster_estimators.h"

#include <bit>
#include <numeric>
#include <set>

#include "engine/sampling/cluster_expansion.h"
#include "engine/sampling/neighbours.h"
#include "engine/simulation/random.h"
#include "tests/support/enumeration.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

// Districts of Chandra et al. 2021, and a whole country. Every person in a network is a case. The
// values are exact ones, from an independent implementation.
TEST(ClusterEstimators, ReproduceTheReferenceUpToAPopulationOfOneAndAHalfBillion) {
  struct District {
    uint64_t population;
    uint64_t initial;
    std::vector<uint64_t> sizes;
    double ht, ht_variance, hh, hh_variance;
    std::vector<double> alpha;
  };
  for (const District& district : std::vector<District>{
           {500,
            50,
            {3, 6},
            23.806924073715265,
            171.6478153970716,
            20.0,
            176.3265306122449,
            {0.2714875534200932, 0.470341306744809}},
           {500,
            50,
            {3, 6, 3},
            34.85715441469106,
            253.4992309639706,
            30.0,
            258.9795918367347,
            {0.2714875534200932, 0.470341306744809, 0.2714875534200932}},
           {1000,
            50,
            {3, 6, 4},
            65.14803040711736,
            1085.3090244564744,
            60.0,
            1093.469387755102,
            {0.14276059626761028, 0.2654904074318086, 0.18575153928327678}},
           {100, 50, {4}, 4.249585131098573, 1.0606332620597831, 2.0, 2.0, {0.9412683536394877}},
           {300, 50, {2}, 6.53551912568306, 29.64197199080295, 6.0, 30.0, {0.3060200668896321}},
           {1700,
            50,
            {3, 6},
            71.53702143132922,
            2190.17838770531,
            68.0,
            2198.204081632653,
            {0.08571452340495449, 0.164216562451605}},
           {2300,
            50,
            {3, 10, 3},
            144.58076885084893,
            5936.4018079374455,
            138.0,
            5956.530612244898,
            {0.06383705106846566, 0.19766179990108348, 0.06383705106846566}},
           {600, 50, {5}, 14.13398772561902, 129.099670399854, 12.0, 132.0, {0.35375720547266976}},
           {1400000000,
            50,
            {1, 2, 40},
            84000019.60000476,
            2255999897942735.0,
            84000000.0,
            2255999919428571.5,
            {3.571428571428571e-08, 7.142857017857143e-08, 1.4285704535718513e-06}}}) {
    SCOPED_TRACE(district.population);
    ClusterSample sample = {district.population, district.initial, {}};
    for (size_t k = 0; k < district.sizes.size(); ++k) {
      sample.networks.push_back({district.sizes[k], 1, static_cast<double>(district.sizes[k])});
      EXPECT_NEAR(MeetingChance(district.population, district.initial, district.sizes[k]) /
                      district.alpha[k],
                  1, 1e-12);
    }
    EXPECT_NEAR(ClusterHt(sample).total / district.ht, 1, 1e-12);
    EXPECT_NEAR(ClusterHt(sample).variance / district.ht_variance, 1, 1e-12);
    EXPECT_NEAR(ClusterHh(sample).total / district.hh, 1, 1e-12);
    EXPECT_NEAR(ClusterHh(sample).variance / district.hh_variance, 1, 1e-12);
  }
}

struct SmallPopulation {
  std::vector<double> y;
  double hot_from;
  Adjacency links;

  // Works through the list in a random order.
  ClusterExpansion Expand(const std::vector<uint32_t>& initial, Random& random) const {
    ClusterExpansion expansion(y.size(), initial, {links.ends, links.neighbours}, std::nullopt);
    while (expansion.open_count() > 0) {
      const auto unit = static_cast<uint32_t>(random.Below(y.size()));
      if (expansion.IsOpen(unit)) expansion.Visit(unit, y[unit] >= hot_from);
    }
    return expansion;
  }

  std::set<uint32_t> Visited(const ClusterExpansion& expansion) const {
    std::set<uint32_t> visited;
    for (uint32_t unit = 0; unit < y.size(); ++unit) {
      if (expansion.IsVisited(unit)) visited.insert(unit);
    }
    return visited;
  }

  ClusterSample Sample(const ClusterExpansion& expansion,
                       const std::vector<uint32_t>& initial) const {
    std::vector<Network> networks = expansion.Networks();
    for (const uint32_t unit : initial) {
      if (!expansion.IsHot(unit)) networks.push_back({{unit}});
    }
    ClusterSample sample = {y.size(), initial.size(), {}};
    for (const Network& network : networks) {
      EXPECT_FALSE(network.open);
      SampledNetwork& sampled =
          sample.networks.emplace_back(SampledNetwork{network.units.size(), 0});
      for (const uint32_t unit : network.units) {
        sampled.initial += expansion.IsInitial(unit) ? 1 : 0;
        sampled.total += y[unit];
        sampled.squares += y[unit] * y[unit];
      }
    }
    return sample;
  }
};

// Thompson 1990, section 4: five units in a line, hot from 5, with two initial units.
TEST(ClusterEstimators, GiveThompsonsFiveUnitExample) {
  const SmallPopulation line = {
      {1, 0, 2, 10, 1000}, 5, Symmetric(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}})};
  struct Row {
    std::vector<uint32_t> initial;
    size_t visited;
    double hh, ht;
  };
  Random random(1);
  for (const Row& row : std::vector<Row>{{{0, 1}, 2, 0.5, 0.5},
                                         {{0, 2}, 2, 1.5, 1.5},
                                         {{0, 3}, 4, 253, 289.071428571429},
                                         {{0, 4}, 4, 253, 289.071428571429},
                                         {{1, 2}, 2, 1, 1},
                                         {{1, 3}, 4, 252.5, 288.571428571429},
                                         {{1, 4}, 4, 252.5, 288.571428571429},
                                         {{2, 3}, 3, 253.5, 289.571428571429},
                                         {{2, 4}, 3, 253.5, 289.571428571429},
                                         {{3, 4}, 3, 505, 288.571428571429}}) {
    const ClusterExpansion expansion = line.Expand(row.initial, random);
    EXPECT_EQ(line.Visited(expansion).size(), row.visited);
    EXPECT_NEAR(ClusterHh(line.Sample(expansion, row.initial)).total / 5, row.hh, 1e-9);
    EXPECT_NEAR(ClusterHt(line.Sample(expansion, row.initial)).total / 5, row.ht, 1e-9);
  }
}

TEST(ClusterEstimators, OverEveryInitialSampleAllAreUnbiasedAndTheOrderOfWorkDoesNotMatter) {
  for (uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto units = static_cast<uint32_t>(5 + random.Below(6));
    const auto n = static_cast<int>(2 + random.Below(units - 2));
    Links links(random.Below(2 * units));
    for (auto& link : links) link = {random.Below(units), random.Below(units)};
    SmallPopulation population = {std::vector<double>(units), 4, Symmetric(units, links)};
    for (double& y : population.y) y = static_cast<double>(random.Below(9));
    const double truth = std::accumulate(population.y.begin(), population.y.end(), 0.0);

    std::vector<std::vector<uint32_t>> samples;
    for (uint32_t mask = 0; mask < 1U << units; ++mask) {
      if (std::popcount(mask) != n) continue;
      samples.emplace_back();
      for (uint32_t unit = 0; unit < units; ++unit) {
        if ((mask >> unit & 1) != 0) samples.back().push_back(unit);
      }
    }
    const double chance = 1 / static_cast<double>(samples.size());
    Moments ht;
    Moments hh;
    Moments plain;  // The initial sample alone.
    for (const std::vector<uint32_t>& initial : samples) {
      const ClusterExpansion expansion = population.Expand(initial, random);
      ASSERT_EQ(population.Visited(expansion),
                population.Visited(population.Expand(initial, random)));
      const ClusterSample sample = population.Sample(expansion, initial);
      ht.Add(chance, ClusterHt(sample).total, ClusterHt(sample).variance);
      hh.Add(chance, ClusterHh(sample).total, ClusterHh(sample).variance);
      double total = 0;
      for (const uint32_t unit : initial) total += population.y[unit] * units / n;
      plain.Add(chance, total, SimpleRandomVariance(sample, initial.size()));
    }
    for (const Moments& moments : {ht, hh, plain}) {
      EXPECT_NEAR(moments.mean, truth, 1e-9);
      EXPECT_NEAR(moments.mean_variance_estimate, moments.variance(), 1e-8);
    }
  }
}

TEST(ClusterExpansion, ACapStopsTheGrowthButNeverTheInitialSample) {
  const Adjacency line = Symmetric(6, {{0, 1}, {1, 2}, {2, 3}});
  ClusterExpansion expansion(6, std::vector<uint32_t>{0, 5}, {line.ends, line.neighbours}, 1);
  expansion.Visit(0, true);
  expansion.Visit(1, true);
  EXPECT_FALSE(expansion.IsOpen(2));
  EXPECT_TRUE(expansion.IsOpen(5));
  EXPECT_TRUE(expansion.cut_short());
  EXPECT_TRUE(expansion.Networks().at(0).open);
}

TEST(Neighbours, AGridMayHaveGapsAndRoundingButNotScatter) {
  EXPECT_THAT(
      Must(GridLinks(std::vector{0.0, 0.333, 0.667, 1.333, 0.333},
                     std::vector{5.0, 5.0, 5.0, 5.0, 7.0})),
      testing::UnorderedElementsAre(std::pair(0U, 1U), std::pair(1U, 2U), std::pair(1U, 4U)));
  EXPECT_THAT(GridLinks(std::vector{0.0, 1.0, 2.5}, std::vector{0.0, 0.0, 0.0}),
              Fails(kInvalid, "nearest:K"));
  EXPECT_THAT(GridLinks(std::vector{1.0, 1.0}, std::vector{2.0, 2.0}),
              Fails(kInvalid, "one to a cell"));
}

TEST(Neighbours, TheNearestAreFoundAcrossTheAntimeridianAndMadeSymmetric) {
  const Adjacency links =
      Symmetric(3, NearestLinks(std::vector{179.9, -179.9, 178.0}, std::vector(3, 10.0), true, 1));
  EXPECT_THAT(links.ends, testing::ElementsAre(2, 3, 4));
  EXPECT_THAT(links.neighbours, testing::ElementsAre(1, 2, 0, 0));
  EXPECT_EQ(NearestLinks(std::vector(3000, 1.0), std::vector(3000, 1.0), false, 2).size(), 6000U);
}

}  // namespace
}  // namespace caravan
