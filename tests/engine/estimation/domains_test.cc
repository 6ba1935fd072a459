#include "engine/estimation/domains.h"

#include "engine/estimation/participation.h"
#include "engine/simulation/random.h"
#include "tests/support/equal_weights.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

TEST(PsuTotal, WithEqualWeightsIsTheTextbookFormula) {
  const PsuTotal total = ExpandToPsu(1000, 800, 200, 10);
  EXPECT_NEAR(total.cases, 50, 1e-12);
  EXPECT_NEAR(total.variance, 1e6 * 0.75 * 0.05 * 0.95 / 199, 1e-9);
}

TEST(AgeBands, HaveTheirEdgesWhereTheirNamesSay) {
  std::string bands;
  for (const uint32_t age : {0, 14, 15, 24, 25, 64, 65, 125})
    bands += std::string(kAgeBands.at(AgeBandOf(age))) + " ";
  EXPECT_EQ(bands, "0-14 0-14 15-24 15-24 25-34 55-64 65+ 65+ ");
}

TEST(ParticipationWeights, AlwaysAddUpToTheInvitedAndAreTheCellsOwnWhereNoneIsEmpty) {
  for (uint64_t seed = 0; seed < 500; ++seed) {
    Random random(seed);
    BySexAndAge invited = {};
    BySexAndAge participants = {};
    const double empty = seed % 2 == 0 ? 0 : random.Uniform();
    for (size_t sex = 0; sex < kSexes; ++sex) {
      for (size_t band = 0; band < kAgeBands.size(); ++band) {
        participants[sex][band] =
            sex + band > 0 && random.Chance(empty) ? 0 : static_cast<double>(1 + random.Below(9));
        invited[sex][band] = participants[sex][band] + static_cast<double>(random.Below(9));
      }
    }
    const BySexAndAge weights = ParticipationWeights(invited, participants);
    double shortfall = 0;
    for (size_t sex = 0; sex < kSexes; ++sex) {
      for (size_t band = 0; band < kAgeBands.size(); ++band) {
        const double unaccounted =
            invited[sex][band] - weights[sex][band] * participants[sex][band];
        if (empty == 0) ASSERT_NEAR(unaccounted, 0, 1e-12);
        shortfall += unaccounted;
      }
    }
    ASSERT_NEAR(shortfall, 0, 1e-9);
  }
}

TEST(CorrectForTest, UndoesWhatAnImperfectTestDoes) {
  DomainEstimate apparent;
  apparent.prevalence = 0.02 * 0.8 + 0.98 * 0.01;
  apparent.limits = {0.005, 0.089};
  const DomainEstimate corrected = CorrectForTest(apparent, 0.8, 0.99);
  EXPECT_NEAR(corrected.prevalence, 0.02, 1e-12);
  EXPECT_EQ(corrected.limits.lower, 0);
  EXPECT_NEAR(corrected.limits.upper, 0.1, 1e-12);
}

}  // namespace
}  // namespace caravan
