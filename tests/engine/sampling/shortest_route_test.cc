#include "engine/sampling/shortest_route.h"

#include <numeric>

#include "engine/sampling/team_routes.h"
#include "engine/sampling/uniforms.h"
#include "engine/simulation/random.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

std::vector<uint32_t> InOrder(size_t count) {
  std::vector<uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

// On so coarse a grid that many fall on one spot.
std::vector<Spot> Villages(size_t count, uint64_t side, Random& random) {
  std::vector<Spot> spots(count);
  for (Spot& spot : spots)
    spot = {static_cast<double>(random.Below(side)), static_cast<double>(random.Below(side)), 0};
  return spots;
}

TEST(ShortestRoute, VisitsEachPlaceOnceAndNeverLengthensTheWay) {
  Random random(1);
  for (size_t count = 0; count < 150; ++count) {
    const std::vector<Spot> spots = Villages(count, 1 + random.Below(30), random);
    std::vector<uint32_t> route = ShortestRoute(spots);
    EXPECT_LE(PathLength(spots, route, false), PathLength(spots, InOrder(count), false));
    std::sort(route.begin(), route.end());
    ASSERT_EQ(route, InOrder(count));
  }
}

TEST(ShortestRoute, IsNearTheBestOfAllOrdersOfSevenPlaces) {
  Random random(2);
  double excess = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const std::vector<Spot> spots = Villages(7, 1000, random);
    std::vector<uint32_t> order = InOrder(7);
    double best = INFINITY;
    do {
      best = std::min(best, PathLength(spots, order, false));
    } while (std::next_permutation(order.begin(), order.end()));
    excess += PathLength(spots, ShortestRoute(spots), false) / best - 1;
  }
  EXPECT_LT(excess / 30, 0.005);
}

TEST(ShortestRoute, FollowsARoadFromOneEndToTheOtherEvenAcross180) {
  Random random(3);
  std::vector<Spot> road;
  for (int i = 0; i <= 200; ++i)
    road.push_back(SpotAt(std::remainder(170 + 0.1 * i, 360), 0, true));
  const double straight = GroundDistance(road.front(), road.back(), true);
  Shuffle(road, random.AsUniforms());
  EXPECT_NEAR(PathLength(road, ShortestRoute(road), true), straight, 1e-6);
}

TEST(ShortestRoute, IsWithinEightPercentOfTheKnownLengthForUniformPoints) {
  Random random(4);
  const std::vector<Spot> spots = Villages(5000, 1'000'000, random);
  EXPECT_LT(PathLength(spots, ShortestRoute(spots), false),
            1.08 * 0.7124 * std::sqrt(5000.0) * 1e6);
}

TEST(RouteTeams, SharesTheStopsEvenlyAndReportsTheSaving) {
  Random random(5);
  const std::vector<Spot> spots = Villages(50, 1000, random);
  const TeamRoutes given = Must(RouteTeams(spots, 4, false, false));
  const TeamRoutes shortest = Must(RouteTeams(spots, 4, true, false));
  EXPECT_THAT(shortest.stops, testing::Each(testing::SizeIs(testing::AnyOf(12, 13))));
  EXPECT_EQ(shortest.given_distance, given.distance);
  EXPECT_LT(shortest.distance, given.distance / 3);
  EXPECT_THAT(RouteTeams(spots, 51, true, false), Fails(kInvalid, "--teams"));
}

}  // namespace
}  // namespace caravan
