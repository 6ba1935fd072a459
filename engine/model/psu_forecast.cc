#include "engine/model/psu_forecast.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/model/portable_math.h"

namespace caravan {
namespace {

constexpr double kNormalQuantile = 1.959964;

// The cases among some people whose prevalence is logit-normal. Chance adds to the model's doubt;
// on the scale of the square root, where a count's standard deviation is a half at most, the two
// add in squares.
struct UnknownCases {
  MeanAndVariance logit;
  double people;

  double Root(double deviate) const {
    return std::sqrt(people * InverseLogit(logit.mean + deviate * std::sqrt(logit.variance)));
  }
  // It rises with the standard normal deviate.
  double At(double deviate) const {
    const double middle = Root(0);
    const double chance = deviate / 2 * std::sqrt(1 - middle * middle / people);
    const double root = middle + std::copysign(std::hypot(Root(deviate) - middle, chance), deviate);
    return root > 0 ? std::min(root * root, people) : 0;
  }
  double ChanceAbove(double cases) const {
    double low = -5;
    double high = 5;
    while (high - low > 0.002) (At((low + high) / 2) > cases ? high : low) = (low + high) / 2;
    return std::erfc((low + high) / 2 / std::numbers::sqrt2) / 2;
  }
};

}  // namespace

ModelledPsu ModelPsu(MeanAndVariance logit, double population, const Observation& known,
                     double threshold) {
  const double people = std::max(population, known.examined);
  const UnknownCases unknown = {logit, people - known.examined};
  const double found = known.positive / people;
  if (unknown.people < 0.5) return {found, found, found, found > threshold ? 1.0 : 0.0};
  const double mean = unknown.people * MeanPrevalence(logit);
  // Cases are whole: more than 2.7 means 3 or more, which the smooth count passes at 2.5.
  const double needed = std::floor(threshold * people - known.positive) + 0.5;
  return {found + mean / people,
          found + std::min(mean, std::floor(unknown.At(-kNormalQuantile))) / people,
          found + std::clamp(std::ceil(unknown.At(kNormalQuantile)), mean, unknown.people) / people,
          needed < 0 ? 1 : unknown.ChanceAbove(needed)};
}

}  // namespace caravan
