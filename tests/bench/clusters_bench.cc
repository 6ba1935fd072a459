// The expansion of one vast network, and the `ht` variance of 10,000 networks.
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "engine/estimation/cluster_estimators.h"
#include "engine/sampling/cluster_expansion.h"
#include "engine/sampling/neighbours.h"
#include "tests/bench/timing.h"

namespace caravan {
namespace {

// Every cell of a square grid is hot. Returns nanoseconds for each.
double TimeExpansion(uint32_t side) {
  const uint32_t units = side * side;
  Links links;
  for (uint32_t unit = 0; unit < units; ++unit) {
    if (unit % side > 0) links.emplace_back(unit, unit - 1);
    if (unit >= side) links.emplace_back(unit, unit - side);
  }
  const Adjacency grid = Symmetric(units, links);
  return 1e9 / units *
         SecondsFor(
             [&] {
               ClusterExpansion expansion(units, std::vector<uint32_t>{0},
                                          {grid.ends, grid.neighbours}, std::nullopt);
               for (uint32_t unit = 0; unit < units && expansion.IsOpen(unit); ++unit)
                 expansion.Visit(unit, true);
               if (expansion.Networks().at(0).units.size() != units) std::abort();
             },
             5);
}

void TimeVariance() {
  ClusterSample sample = {10'000'000, 20'000, {}};
  for (uint64_t k = 0; k < 10'000; ++k)
    sample.networks.push_back({1 + k % 200, 1, static_cast<double>(1 + k % 317)});
  double grouped = 0;
  const double fast = SecondsFor([&] { grouped = ClusterHt(sample).variance; }, 5);

  // The baseline takes every pair of networks, with each α worked out beforehand.
  std::vector<double> alpha(401);
  for (uint64_t size = 1; size < alpha.size(); ++size)
    alpha[size] = MeetingChance(sample.population, sample.initial, size);
  double paired = 0;
  const double slow = SecondsFor([&] {
    for (const SampledNetwork& j : sample.networks) {
      for (const SampledNetwork& k : sample.networks) {
        const double both =
            &j == &k ? alpha[j.size] : alpha[j.size] + alpha[k.size] - alpha[j.size + k.size];
        paired += j.total * k.total * (both - alpha[j.size] * alpha[k.size]) /
                  (alpha[j.size] * alpha[k.size] * both);
      }
    }
  });
  std::printf(
      "ht variance of 10,000 networks: %.2f ms, %.0f times as fast as pair by pair, and within "
      "%.0e of it (target: under 1 s)\n",
      1e3 * fast, slow / fast, std::fabs(grouped / paired - 1));
}

}  // namespace
}  // namespace caravan

int main() {
  const double small = caravan::TimeExpansion(100);
  for (const uint32_t side : {100, 316, 1000}) {
    const double each = caravan::TimeExpansion(side);
    std::printf("A network of %7u units: %.0f ns a unit, %.2f times that at 10,000\n", side * side,
                each, each / small);
  }
  caravan::TimeVariance();
}
