// The guess g_h of the `assisted` estimator. It sees only the plan and earlier PSUs of its leg,
// which is what keeps that estimator exactly unbiased.
#pragma once

namespace caravan {

class RunningGuess {
 public:
  // `prevalence` counts as much as two PSUs.
  explicit RunningGuess(double prevalence) : sum_(2 * prevalence) {}

  double Cases(double size) const { return size * sum_ / weight_; }

  // Call it after Cases() for the same PSU, and not for forced stops: they lie beside hot ones.
  void Learn(double size, double cases) {
    sum_ += cases / size;
    weight_ += 1;
  }

 private:
  double sum_;
  double weight_ = 2;
};

// The size that a guess is proportional to: the population, or, with known cases, half that and
// half the known cases scaled to the frame (`people_per_known_case` = N / Σ K, else 0).
inline double GuessSize(double population, double known_cases, double people_per_known_case) {
  if (people_per_known_case <= 0) return population;
  return (population + known_cases * people_per_known_case) / 2;
}

}  // namespace caravan
