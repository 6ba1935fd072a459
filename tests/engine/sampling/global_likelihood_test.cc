#include "engine/sampling/global_likelihood.h"

#include <numeric>

#include "engine/simulation/fixed_trials.h"
#include "tests/support/expect.h"
#include "tests/support/frequencies.h"

namespace caravan {
namespace {

Ring Rectangle(double x, double y, double width, double height, bool hole = false) {
  return {{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}}, hole};
}

struct GlsMap {
  std::vector<Shape> shapes;
  std::vector<double> people, known, cases;

  GlsDesign Design(double gamma, uint32_t draws, uint32_t tested, bool split) const {
    GlsDesign design = {{}, people, {}, split, tested, 0};
    for (size_t i = 0; i < people.size(); ++i)
      design.kernels.push_back(GlsKernel(gamma, people[i], known[i]));
    design.strata.push_back({GlsSampler(design.kernels, shapes, kUsualLattice), 0, draws});
    return design;
  }
};

// Liu et al., section 5.1, with a true γ that differs by square.
GlsMap FourSquares() {
  return {{{Rectangle(0, 0, .5, .5)},
           {Rectangle(.5, 0, .5, .5)},
           {Rectangle(0, .5, .5, .5)},
           {Rectangle(.5, .5, .5, .5)}},
          {20e4, 40e4, 60e4, 80e4},
          {6e4, 8e4, 4e4, 2e4},
          {9e4, 12e4, 22e4, 10e4}};
}

// Half the people live on a 400th of the land, which a lattice of 210 misses half the time.
GlsMap OneCity() {
  return {
      {{Rectangle(0, 0, 1, 1), Rectangle(.3, .6, .05, .05, true)}, {Rectangle(.3, .6, .05, .05)}},
      {1e6, 1e6},
      {1e4, 5e4},
      {5e4, 2e5}};
}

TEST(Gls, TheTotalAndItsVarianceEstimateAreUnbiased) {
  GlsMap points = FourSquares();
  points.shapes.clear();
  GlsMap islands = OneCity();
  islands.shapes[0] = {Rectangle(0, 0, .02, .02)};
  islands.shapes[1] = {Rectangle(.98, .98, .02, .02)};  // Most draws meet neither.
  TrialRandom random(1);
  for (const auto& [map, split] : {std::pair(FourSquares(), true),
                                   {OneCity(), true},
                                   {OneCity(), false},
                                   {points, false},
                                   {islands, true}}) {
    const auto trial =
        GlsTrial({map.people, {}, false, 0, 1, {}}, map.Design(0.2, 6, 120, split), false, nullptr);
    const double truth = std::accumulate(map.cases.begin(), map.cases.end(), 0.0);
    RunningMean totals;
    RunningMean surplus;  // Of the variance estimate over the squared error.
    for (int run = 0; run < 1500; ++run) {
      const Estimate ht = trial->Run(map.cases, random).estimates[0];
      totals.Add(ht.total);
      surplus.Add(ht.variance - (ht.total - truth) * (ht.total - truth));
    }
    EXPECT_TRUE(totals.IsAbout(truth));
    EXPECT_TRUE(surplus.IsAbout(0));
  }
}

TEST(Gls, ACityMakesTheLatticeCoarseAndFourSquaresDoNot) {
  Random random(2);
  EXPECT_LT(FourSquares()
                .Design(0.2, 1, 0, true)
                .strata[0]
                .sampler.MeasureCoarseness(random.AsUniforms())
                .spread,
            0.02);
  EXPECT_GT(OneCity()
                .Design(0.2, 1, 0, true)
                .strata[0]
                .sampler.MeasureCoarseness(random.AsUniforms())
                .spread,
            0.3);
}

TEST(Gls, PeopleAreSharedByEquations11And12AndAddUpExactly) {
  // √((f_P - f) / f) is 3 and 1.
  const std::vector<GlsNeed> needs = {{1e6, 1e5, 1 / 1e5}, {1e6, 5e5, 1 / 5e5}};
  EXPECT_THAT(SharePeople(needs, 1000, 0), testing::ElementsAre(750, 250));
  EXPECT_THAT(SharePeople(needs, 1000, 0.4), testing::ElementsAre(650, 350));
  Random random(3);
  for (uint32_t people = 7; people < 300; ++people) {
    std::vector<GlsNeed> many(7);
    for (GlsNeed& need : many)
      need = {50 + 100 * random.Uniform(), 60 * random.Uniform(), std::exp(8 * random.Uniform())};
    const std::vector<uint32_t> takes = SharePeople(many, people, random.Uniform());
    EXPECT_EQ(std::accumulate(takes.begin(), takes.end(), 0U), people);
    for (size_t i = 0; i < takes.size(); ++i)
      EXPECT_TRUE(takes[i] >= 1 && takes[i] <= many[i].population);
  }
}

TEST(Gls, InOnePlaceTheSampleSizeIsCochrans) {
  const double endless = 1.96 * 1.96 * 0.9 / (0.1 * 0.1 * 0.1);
  EXPECT_EQ(PeopleForPrecision(std::array{1e4}, std::array{1e3}, 0.1),
            std::ceil(endless / (1 + endless / 1e4)));
}

TEST(Shapes, HolesAndSeveralPartsCountInTheAreaAndTheCentroid) {
  const Shape frame = {Rectangle(0, 0, 4, 4), Rectangle(1, 1, 2, 2, true), Rectangle(10, 0, 2, 2)};
  EXPECT_DOUBLE_EQ(AreaOf(frame), 16);
  EXPECT_THAT(CentroidOf(frame),
              testing::ElementsAre(testing::DoubleEq(4.25), testing::DoubleEq(1.75)));
  const ShapeMap map(std::span(&frame, 1));
  const auto inside = [&](const Vertex& point) {
    bool found = false;
    map.ForEachAt(point, [&found](uint32_t) { return found = true; });
    return found;
  };
  EXPECT_TRUE(inside(InnerPointOf(frame)));
  EXPECT_TRUE(inside({11, 1}));
  EXPECT_FALSE(inside({2, 2}));
}

TEST(Shapes, ABorderMakesNeighboursEvenWithNoCommonVertexAndACornerDoesNot) {
  const std::vector<Shape> bricks = {{Rectangle(0, 0, 2, 1)},
                                     {Rectangle(2, 0, 2, 1)},
                                     {Rectangle(1, 1 + 1e-7, 2, 1)},
                                     {Rectangle(4, 1, 1, 1)}};
  using Pairs = std::vector<std::pair<uint32_t, uint32_t>>;
  EXPECT_EQ(BorderLinks(bricks, 1e-5), (Pairs{{0, 1}, {0, 2}, {1, 2}}));
}

}  // namespace
}  // namespace caravan
