// Seeded random numbers for simulation. Field draws never use them: see DrawUniform().
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

namespace caravan {

// The standard fixes the generator's output but not its distributions', so those are here.
template <typename Bits>
class RandomFrom {
 public:
  explicit RandomFrom(uint64_t seed) : bits_(seed) {}

  // As the designs take it.
  auto AsUniforms() {
    return [this] { return Uniform(); };
  }

  // In [0, 1).
  double Uniform() { return static_cast<double>(bits_() >> 11) * 0x1p-53; }

  // In [0, bound).
  uint64_t Below(uint64_t bound) {
    return static_cast<uint64_t>(Uniform() * static_cast<double>(bound));
  }

  bool Chance(double probability) { return Uniform() < probability; }

  // Rounded from the normal where the mean is over 500.
  double Poisson(double mean) {
    if (mean > 500) return std::max(0.0, std::round(mean + std::sqrt(mean) * Normal()));
    double count = 0;
    double term = std::exp(-mean);
    for (double left = Uniform() - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
    return count;
  }

  // The cases among `take` people drawn without replacement. Requires both to be at most `people`.
  double Hypergeometric(double people, double cases, double take) {
    if (cases < take && cases == std::floor(cases)) std::swap(cases, take);
    double found = 0;
    for (int64_t drawn = 0; drawn < static_cast<int64_t>(take); ++drawn)
      found += Uniform() * (people - static_cast<double>(drawn)) < cases - found ? 1 : 0;
    return found;
  }

  // Box-Muller.
  double Normal() {
    const double radius = std::sqrt(-2 * std::log(1 - Uniform()));
    return radius * std::cos(2 * std::numbers::pi * Uniform());
  }

 private:
  Bits bits_;
};

// SplitMix64 (Steele, Lea and Flood 2014). The seed is mixed too, so that near ones lie far apart.
class SplitMix {
 public:
  explicit SplitMix(uint64_t seed) : state_(seed) { state_ = (*this)(); }

  uint64_t operator()() {
    uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
  }

 private:
  uint64_t state_;
};

using Random = RandomFrom<std::mt19937_64>;
// The twister took a quarter of a simulated survey's time.
using TrialRandom = RandomFrom<SplitMix>;

}  // namespace caravan
