// CARAVAN_SEEDS sets how many seeds are run. CARAVAN_FIRST_SEED=N CARAVAN_SEEDS=1 replays one.
#include "tests/faults/simulation.h"

#include <iostream>

#include "tests/support/expect.h"
#include "tests/support/seeds.h"

namespace caravan {
namespace {

TEST(Simulation, NothingIsLostOrCountedTwice) {
  const uint64_t first = FromEnvironment("CARAVAN_FIRST_SEED", 0);
  const uint64_t seeds = SeedCount(200);
  FaultCounts counts;
  for (uint64_t seed = first; seed < first + seeds; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    EXPECT_OK(SimulateSurvey(seed, PlantedBug::kNone, counts));
  }
  for (const auto& [what, count] : counts) std::cout << count << "\t" << what << "\n";
  if (seeds < 200) return;
  for (const char* what :
       {"power cut", "disk full", "request reordered", "server restored", "takeover", "ruling",
        "quarantined: forked", "quarantined: replaced", "quarantined: revoked", "entry by a helper",
        "laboratory result", "unsettled row", "locked tablet"}) {
    EXPECT_GT(counts[what], 0U) << what;
  }
}

// In these, people adopted from a lost tablet stand at the stop that its successor has to close.
TEST(Simulation, ALeadCanAlwaysEndItsStop) {
  FaultCounts counts;
  for (const uint64_t seed : {751, 1035, 1179})
    EXPECT_OK(SimulateSurvey(seed, PlantedBug::kNone, counts));
}

TEST(Simulation, ASeedReplaysExactly) {
  FaultCounts once;
  FaultCounts again;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    EXPECT_EQ(SimulateSurvey(seed, PlantedBug::kNone, once),
              SimulateSurvey(seed, PlantedBug::kNone, again));
  }
  EXPECT_EQ(once, again);
}

TEST(Simulation, CatchesPlantedBugs) {
  for (const auto& [bug, complaint] :
       {std::pair(PlantedBug::kServerAcknowledgesBeforeItsDiskHas, "that it had acknowledged"),
        std::pair(PlantedBug::kTabletSaysSavedBeforeItsDiskHas, "that it had called saved")}) {
    FaultCounts counts;
    std::vector<std::string> outcomes;
    for (uint64_t seed = 0; seed < 12; ++seed)
      outcomes.emplace_back(SimulateSurvey(seed, bug, counts).message());
    EXPECT_THAT(outcomes, testing::Contains(testing::HasSubstr(complaint)));
  }
}

}  // namespace
}  // namespace caravan
