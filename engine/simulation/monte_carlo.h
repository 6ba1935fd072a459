// Many trials, on any number of threads.
#pragma once

#include <functional>
#include <vector>

#include "engine/simulation/trial.h"

namespace caravan {

struct MonteCarlo {
  uint32_t repetitions = 1000;
  uint64_t seed = 1;
  uint32_t threads = 1;
  // Called on the caller's thread, with the share that is done.
  std::function<void(double)> progress = {};
};

// Repetition i runs against truth i modulo their number. The results depend on the seed, and not on
// the threads.
std::vector<TrialResult> RunTrials(const Trial& trial, std::span<const std::vector<double>> truths,
                                   const MonteCarlo& options);

}  // namespace caravan
