#include "engine/simulation/clustered_population.h"

#include <cmath>

#include "tests/support/expect.h"

namespace caravan {
namespace {

// The coefficient of variation of the cells' cases.
double Clustering(double share) {
  ClusteredOptions options;
  options.clustered_share = share;
  double squares = 0;
  for (const GridCell& cell : Must(GenerateClustered(options))) squares += cell.cases * cell.cases;
  return std::sqrt(squares * 225 / (1250.0 * 1250) - 1);
}

TEST(ClusteredPopulation, HasTheTotalsAskedForAlongASerpentine) {
  const std::vector<GridCell> cells = Must(GenerateClustered({}));
  ASSERT_EQ(cells.size(), 225U);
  uint32_t people = 0;
  uint32_t cases = 0;
  for (size_t i = 0; i < cells.size(); ++i) {
    people += cells[i].population;
    cases += cells[i].cases;
    if (i == 0) continue;
    EXPECT_EQ(std::hypot(1.0 * cells[i].row - cells[i - 1].row,
                         1.0 * cells[i].column - cells[i - 1].column),
              1);
  }
  EXPECT_EQ(people, 250'000U);
  EXPECT_EQ(cases, 1'250U);
}

TEST(ClusteredPopulation, ClustersAsMuchAsAsked) {
  EXPECT_NEAR(Clustering(0), std::sqrt(225.0 / 1250), 0.1);  // Poisson.
  EXPECT_GT(Clustering(0.7), 2);
}

}  // namespace
}  // namespace caravan
