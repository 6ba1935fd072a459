#include "engine/sampling/brewer.h"

namespace caravan {

std::vector<double> BrewerChances(std::span<const double> probabilities,
                                  const std::vector<bool>& taken, size_t left) {
  std::vector<double> chances(probabilities.size());
  double rest = 0;
  for (size_t k = 0; k < chances.size(); ++k) {
    if (taken[k]) continue;
    rest += probabilities[k];
    if (probabilities[k] < 1) continue;
    chances[k] = 1;
    return chances;
  }
  double sum = 0;
  for (size_t k = 0; k < chances.size(); ++k) {
    if (taken[k]) continue;
    const double p = probabilities[k];
    const double room = rest - p * static_cast<double>(left);
    // Only rounding, of a probability that is all but 1, can leave no room.
    sum += chances[k] = room > 0 ? p * (rest - p) / room : 1e30;
  }
  for (double& chance : chances) chance /= sum;
  return chances;
}

std::vector<bool> DrawBrewer(std::span<const double> probabilities, size_t size,
                             Uniforms uniforms) {
  std::vector<bool> taken(probabilities.size());
  for (size_t left = size; left > 0; --left) {
    const std::vector<double> chances = BrewerChances(probabilities, taken, left);
    double uniform = uniforms();
    size_t chosen = 0;
    for (size_t k = 0; k < chances.size() && uniform >= 0; ++k) {
      if (chances[k] > 0) chosen = k;
      uniform -= chances[k];
    }
    taken[chosen] = true;
  }
  return taken;
}

}  // namespace caravan
