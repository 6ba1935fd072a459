#include "engine/estimation/interval.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <utility>

namespace caravan {
namespace {

constexpr double kTail = 0.025;

double Logistic(double x) { return 1 / (1 + std::exp(-x)); }

// Remembered, since it takes longer than all the rest of a simulated survey.
double StudentsT(int freedom) {
  thread_local std::array<std::pair<int, double>, 256> known = {};
  auto& [key, quantile] = known[freedom % known.size()];
  if (std::exchange(key, freedom) != freedom)
    quantile = boost::math::quantile(boost::math::students_t(freedom), 1 - kTail);
  return quantile;
}

// Of a gamma distribution, by Wilson and Hilferty 1931, with t in place of the normal deviate.
double GammaQuantile(double mean, double variance, double t) {
  const double spread = variance / (9 * mean * mean);
  const double root = 1 - spread + t * std::sqrt(spread);
  return mean * root * root * root;
}

// Fay and Feuer 1997: the upper limit is as if the sample held one more PSU, of that weight.
Interval GammaLimits(double total, double variance, double unseen, double t) {
  return {GammaQuantile(total, variance, -t),
          GammaQuantile(total + unseen, variance + unseen * unseen, t)};
}

// The weighted cases of an average PSU whose prevalence is 25 k² times the estimate, where k is the
// sample's own coefficient of variation, and at most 20 times. The two constants were chosen
// to give 90% coverage on three populations of each of Mecatti's scenarios.
double MissedCluster(double prevalence, double population, const Influence& influence) {
  return std::min(25 * influence.squares / prevalence, 20 * prevalence * influence.squared_people) /
         population;
}

// Hall 1992: the inverse of the cubic that takes the skewness out of Student's statistic.
Interval SkewLimits(double total, double variance, const Influence& influence, double t) {
  const double skew = influence.squares > 0
                          ? influence.cubes / influence.squares / std::sqrt(influence.squares)
                          : 0;
  const auto limit = [&](double deviate) {
    const double statistic = std::fabs(skew) < 1e-6
                                 ? deviate
                                 : 3 / skew * (std::cbrt(1 + skew * (deviate - skew / 6)) - 1);
    return total - statistic * std::sqrt(variance);
  };
  return {limit(t), limit(-t)};
}

}  // namespace

Interval LimitsBy(const LimitsRule& rule, double total, double variance, double population,
                  int degrees_of_freedom, const Influence& influence) {
  const double prevalence = total / population;
  if (rule.method == LimitsMethod::kFloor) {
    const double deviation = rule.clustering * prevalence;
    variance = std::max(variance, deviation * deviation * influence.squared_people);
  }
  if (rule.method == LimitsMethod::kLogit || rule.method == LimitsMethod::kFloor ||
      prevalence <= 0 || prevalence >= 1 || degrees_of_freedom < 1) {
    return LogitInterval(prevalence, std::sqrt(variance) / population, degrees_of_freedom);
  }
  const double t = StudentsT(degrees_of_freedom);
  const double unseen =
      rule.method == LimitsMethod::kCautious
          ? std::max(influence.largest, MissedCluster(prevalence, population, influence))
          : influence.largest;
  const Interval totals = rule.method == LimitsMethod::kSkew
                              ? SkewLimits(total, variance, influence, t)
                              : GammaLimits(total, variance + influence.unmeasured, unseen, t);
  return {std::clamp(totals.lower / population, 0.0, prevalence),
          std::clamp(totals.upper / population, prevalence, 1.0)};
}

Interval LogitInterval(double prevalence, double standard_error, int degrees_of_freedom) {
  if (degrees_of_freedom < 1) return {};
  const double margin = standard_error * StudentsT(degrees_of_freedom);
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
