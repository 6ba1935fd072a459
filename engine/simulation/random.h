// Seeded random numbers for simulation. Field draws never use them: see DrawUniform().
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

namespace caravan {

// The standard fixes the generator's output but not its distributions', so those are here.
class Random {
 public:
  explicit Random(uint64_t seed) : bits_(seed) {}

  // In [0, 1).
  double Uniform() { return static_cast<double>(bits_() >> 11) * 0x1p-53; }

  // In [0, bound).
  uint64_t Below(uint64_t bound) {
    return static_cast<uint64_t>(Uniform() * static_cast<double>(bound));
  }

  bool Chance(double probability) { return Uniform() < probability; }

  // Box-Muller.
  double Normal() {
    const double radius = std::sqrt(-2 * std::log(1 - Uniform()));
    return radius * std::cos(2 * std::numbers::pi * Uniform());
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace caravan
