// PoSA's exact probabilities and variances, for one who knows every PSU (Mecatti et al. 2023).
#pragma once

#include <span>
#include <vector>

namespace caravan {

// One leg, with no limit on forced runs.
class PosaMoments {
 public:
  PosaMoments(std::vector<double> initial, std::vector<bool> hot);

  // Equation 6.
  const std::vector<double>& inclusion() const { return inclusion_; }
  // Equation 7. Requires i <= j.
  double Joint(size_t i, size_t j) const;

  // Of the total. Equation 21, and that of an estimator which knew the inclusion probabilities.
  double PseudoHtVariance(std::span<const double> cases) const;
  double HtVariance(std::span<const double> cases) const;

 private:
  // What PSU h's being selected adds to the chance of the next.
  double Carried(size_t h) const { return hot_[h] ? 1 - initial_[h + 1] : 0; }

  std::vector<double> initial_;
  std::vector<bool> hot_;
  std::vector<double> inclusion_;
};

}  // namespace caravan
