// Checks of a Monte Carlo mean, at five standard errors.
#pragma once

#include <gtest/gtest.h>

#include <cmath>

namespace caravan {

struct RunningMean {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void Add(double value) {
    ++count;
    sum += value;
    squares += value * value;
  }
  double mean() const { return sum / count; }
  double variance() const { return std::max(squares - sum * mean(), 0.0) / (count - 1); }

  testing::AssertionResult IsAbout(double expected) const {
    const double error = std::sqrt(variance() / count);
    if (std::fabs(mean() - expected) <= 5 * error + 1e-9 * std::fabs(expected))
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << mean() << " ± " << error << " is not " << expected;
  }
};

// How many standard errors a frequency is from its probability.
inline double Sigmas(double hits, double runs, double probability) {
  const double gap = std::fabs(hits - runs * probability);
  return gap == 0 ? 0 : gap / std::sqrt(runs * probability * (1 - probability));
}

}  // namespace caravan
