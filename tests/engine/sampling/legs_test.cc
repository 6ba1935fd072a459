#include "engine/sampling/legs.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/sampling/proportional.h"
#include "engine/simulation/random.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

std::vector<double> SkewedSizes(Random& random, size_t count) {
  std::vector<double> sizes(count);
  const double skew = 4 * random.Uniform();
  for (double& size : sizes) size = std::ceil(100 * std::exp(skew * random.Normal()));
  return sizes;
}

// The textbook way: cap, share out the rest, and repeat.
std::vector<double> CapRepeatedly(const std::vector<double>& sizes, uint32_t sample) {
  std::vector<double> p(sizes.size());
  for (bool capped = true; capped;) {
    double left = sample;
    double sum = 0;
    for (size_t i = 0; i < p.size(); ++i) (p[i] == 1 ? left -= 1 : sum += sizes[i]);
    capped = false;
    for (size_t i = 0; i < p.size(); ++i) {
      if (p[i] == 1) continue;
      p[i] = std::min(1.0, left * sizes[i] / sum);
      capped |= p[i] == 1;
    }
  }
  return p;
}

TEST(ProportionalToSize, EqualsRepeatedCapping) {
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    const std::vector<double> sizes =
        SkewedSizes(random, 1 + static_cast<size_t>(random.Below(40)));
    const auto sample = static_cast<uint32_t>(1 + random.Below(sizes.size()));
    ASSERT_THAT(Must(ProportionalToSize(sizes, sample)),
                testing::Pointwise(testing::DoubleNear(1e-12), CapRepeatedly(sizes, sample)))
        << "seed " << seed;
  }
}

TEST(ProportionalToSize, RefusesWhatCannotBeDrawn) {
  EXPECT_THAT(ProportionalToSize(std::vector{1.0, 2.0}, 3), Fails(kInvalid, "lower --size"));
  EXPECT_THAT(ProportionalToSize(std::vector{1.0, 2.0}, 0), Fails(kInvalid, "at least 1"));
  EXPECT_THAT(ProportionalToSize(std::vector{1.0, 0.0}, 1), Fails(kInvalid, "not positive"));
}

TEST(CutIntoLegs, CoversTheRouteOnceWithWholeSizesAndEvenWorkloads) {
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<uint32_t> lengths(1 + static_cast<size_t>(random.Below(5)));
    for (uint32_t& length : lengths) length = 1 + static_cast<uint32_t>(random.Below(25));
    const std::vector<double> people =
        SkewedSizes(random, std::accumulate(lengths.begin(), lengths.end(), 0U));
    const auto size =
        static_cast<uint32_t>(lengths.size() + random.Below(people.size() - lengths.size() + 1));
    const auto teams = static_cast<uint32_t>(1 + random.Below(size));

    size_t next = 0;
    std::vector<uint32_t> workloads(teams);
    std::vector<uint32_t> covered(lengths.size());
    for (const LegCut& leg : Must(CutIntoLegs(people, lengths, size, teams))) {
      ASSERT_EQ(leg.begin, next);
      ASSERT_GE(leg.size, 1U);
      ASSERT_NEAR(std::accumulate(leg.probabilities.begin(), leg.probabilities.end(), 0.0),
                  leg.size, 1e-9);
      ASSERT_THAT(leg.probabilities, testing::Each(testing::AllOf(testing::Gt(0), testing::Le(1))));
      next += leg.probabilities.size();
      workloads.at(leg.team) += leg.size;
      covered.at(leg.stratum) += static_cast<uint32_t>(leg.probabilities.size());
    }
    ASSERT_EQ(covered, lengths);
    ASSERT_EQ(std::accumulate(workloads.begin(), workloads.end(), 0U), size);
    ASSERT_THAT(workloads, testing::Each(testing::AnyOf(size / teams, size / teams + 1)));
  }
}

TEST(CutIntoLegs, SharesTheSizeByPopulationAndRefusesTooSmallAOne) {
  const std::vector<double> people(100, 50);
  const std::vector<uint32_t> lengths = {70, 29, 1};
  std::vector<uint32_t> sizes;
  for (const LegCut& leg : Must(CutIntoLegs(people, lengths, 11, 1))) sizes.push_back(leg.size);
  EXPECT_THAT(sizes, testing::ElementsAre(7, 3, 1));
  EXPECT_THAT(CutIntoLegs(people, lengths, 2, 1), Fails(kInvalid, "3 strata"));
  EXPECT_THAT(CutIntoLegs(people, lengths, 5, 6), Fails(kInvalid, "--teams"));
}

}  // namespace
}  // namespace caravan
