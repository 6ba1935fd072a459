#include "engine/simulation/minimax_gamma.h"

#include "engine/sampling/global_likelihood.h"

namespace caravan {
namespace {

// Equation 6, where the density and the allocation follow `guess`.
double GlsVariance(std::span<const double> populations, std::span<const double> guess,
                   std::span<const double> truth, double positions, double people) {
  std::array<double, 5> sums = {};
  for (size_t i = 0; i < truth.size(); ++i) {
    const double planned = BinomialSpread(populations[i], guess[i]);
    const double real = BinomialSpread(populations[i], truth[i]);
    sums = {sums[0] + guess[i], sums[1] + truth[i] * truth[i] / guess[i], sums[2] + truth[i],
            sums[3] + planned, sums[4] + real * real / planned};
  }
  return (sums[0] * sums[1] - sums[2] * sums[2]) / positions + sums[3] * sums[4] / people;
}

}  // namespace

std::vector<GammaRisk> GammaRisks(std::span<const double> populations,
                                  std::span<const double> known_cases, const GammaRange& range,
                                  double positions, double people, Random& random) {
  const auto kernels = [&](auto gamma) {
    std::vector<double> cases(populations.size());
    for (size_t i = 0; i < cases.size(); ++i)
      cases[i] = GlsKernel(gamma(), populations[i], known_cases[i]);
    return cases;
  };
  const auto between = [&](double share) { return range.low + share * (range.high - range.low); };
  std::vector<GammaRisk> risks(range.steps);
  for (uint32_t step = 0; step < range.steps; ++step)
    risks[step].gamma = between(step / (range.steps - 1.0));
  for (uint32_t i = 0; i < (range.random_truths > 0 ? range.random_truths : range.steps); ++i) {
    const std::vector<double> truth = kernels(
        [&] { return range.random_truths > 0 ? between(random.Uniform()) : risks[i].gamma; });
    const double best = GlsVariance(populations, truth, truth, positions, people);
    for (GammaRisk& risk : risks) {
      const double variance =
          GlsVariance(populations, kernels([&] { return risk.gamma; }), truth, positions, people);
      risk.worst = std::max(risk.worst, std::sqrt(variance / best));
    }
  }
  return risks;
}

}  // namespace caravan
