#include "engine/simulation/clustered_population.h"

#include <utility>

#include "engine/simulation/random.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status CheckOptions(const ClusteredOptions& options) {
  if (options.side < 1 || options.side > 1000) return Invalid("give --side from 1 to 1000");
  if (options.people > 2'000'000'000) return Invalid("give --people up to 2,000,000,000");
  if (options.cases > options.people) return Invalid("--cases cannot be more than --people");
  if (options.clusters < 1 || options.clusters > 100'000) {
    return Invalid("give --clusters from 1 to 100,000");
  }
  if (!(options.clustered_share >= 0 && options.clustered_share <= 1)) {
    return Invalid("give --clustered-share from 0 to 1");
  }
  if (!(options.spread >= 0 && options.spread <= 1)) return Invalid("give --spread from 0 to 1");
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<GridCell>> GenerateClustered(const ClusteredOptions& options) {
  RETURN_IF_ERROR(CheckOptions(options));
  const uint32_t side = options.side;
  const auto along = [side](uint32_t row, uint32_t i) { return row % 2 == 0 ? i : side - 1 - i; };
  std::vector<GridCell> cells;
  for (uint32_t row = 0; row < side; ++row) {
    for (uint32_t i = 0; i < side; ++i) cells.push_back({along(row, i), row, 0, 0});
  }

  Random random(options.seed);
  std::vector<std::pair<double, double>> centres;
  for (uint32_t i = 0; i < options.clusters; ++i) {
    const double x = 0.1 + 0.8 * random.Uniform();
    centres.emplace_back(x, 0.1 + 0.8 * random.Uniform());
  }
  const auto near = [&](double centre) {
    while (true) {
      const double at = centre + options.spread * random.Normal();
      if (at >= 0 && at < 1) return static_cast<uint32_t>(at * side);
    }
  };

  for (uint32_t person = 0; person < options.people; ++person) {
    const bool is_case = person < options.cases;
    size_t index = random.Below(cells.size());
    if (is_case && person < options.clustered_share * options.cases) {
      const auto& centre = centres[person % centres.size()];
      const uint32_t row = near(centre.second);
      index = size_t{row} * side + along(row, near(centre.first));
    }
    ++cells[index].population;
    cells[index].cases += is_case ? 1 : 0;
  }
  return cells;
}

}  // namespace caravan
