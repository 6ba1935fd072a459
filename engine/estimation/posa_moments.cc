#include "engine/estimation/posa_moments.h"

namespace caravan {

PosaMoments::PosaMoments(std::vector<double> initial, std::vector<bool> hot)
    : initial_(std::move(initial)), hot_(std::move(hot)), inclusion_(initial_) {
  for (size_t h = 1; h < initial_.size(); ++h) inclusion_[h] += Carried(h - 1) * inclusion_[h - 1];
}

// The selections are a Markov chain, so a covariance is a product along the route.
double PosaMoments::Joint(size_t i, size_t j) const {
  double covariance = inclusion_[i] * (1 - inclusion_[i]);
  for (size_t h = i; h < j && covariance != 0; ++h) covariance *= Carried(h);
  return inclusion_[i] * inclusion_[j] + covariance;
}

double PosaMoments::PseudoHtVariance(std::span<const double> cases) const {
  double variance = 0;
  for (size_t h = 0; h < cases.size(); ++h) {
    const double forced = h > 0 && hot_[h - 1] ? inclusion_[h - 1] : 0;
    variance += (1 - forced) * (1 / initial_[h] - 1) * cases[h] * cases[h];
  }
  return variance;
}

double PosaMoments::HtVariance(std::span<const double> cases) const {
  double variance = 0;
  double earlier = 0;  // The covariance of S_h with the estimate from the PSUs before h.
  for (size_t h = 0; h < cases.size(); ++h) {
    const double own = cases[h] * (1 - inclusion_[h]);
    variance += cases[h] / inclusion_[h] * (own + 2 * earlier);
    if (h + 1 < cases.size()) earlier = (earlier + own) * Carried(h);
  }
  return variance;
}

}  // namespace caravan
