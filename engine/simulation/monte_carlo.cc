#include "engine/simulation/monte_carlo.h"

#include <atomic>
#include <thread>

namespace caravan {

std::vector<TrialResult> RunTrials(const Trial& trial, std::span<const std::vector<double>> truths,
                                   const MonteCarlo& options) {
  constexpr size_t kBlock = 20;  // Each has its own generator.
  std::vector<TrialResult> results(options.repetitions);
  std::atomic<size_t> next = 0;
  const auto work = [&](bool reports) {
    for (size_t begin = next.fetch_add(kBlock); begin < results.size();
         begin = next.fetch_add(kBlock)) {
      TrialRandom random(options.seed * 0x9E3779B97F4A7C15U + begin);
      const size_t end = std::min(begin + kBlock, results.size());
      for (size_t i = begin; i < end; ++i)
        results[i] = trial.Run(truths[i % truths.size()], random);
      if (reports && options.progress)
        options.progress(static_cast<double>(end) / options.repetitions);
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (uint32_t thread = 1; thread < options.threads; ++thread) helpers.emplace_back(work, false);
    work(true);
  }
  return results;
}

}  // namespace caravan
