#include "engine/estimation/interval.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace caravan {
namespace {

constexpr double kTail = 0.025;

double Logistic(double x) { return 1 / (1 + std::exp(-x)); }

}  // namespace

Interval LogitInterval(double prevalence, double standard_error, int degrees_of_freedom) {
  if (degrees_of_freedom < 1) return {};
  const double margin =
      standard_error *
      boost::math::quantile(boost::math::students_t(degrees_of_freedom), 1 - kTail);
  if (prevalence <= 0 || prevalence >= 1 || margin == 0) {
    const double centre = std::clamp(prevalence, 0.0, 1.0);
    return {std::max(0.0, centre - margin), std::min(1.0, centre + margin)};
  }
  const double logit = std::log(prevalence / (1 - prevalence));
  const double spread = margin / (prevalence * (1 - prevalence));
  return {Logistic(logit - spread), Logistic(logit + spread)};
}

double UpperLimitWithNoCase(double examined) { return -std::expm1(std::log(kTail) / examined); }

}  // namespace caravan
