#include "server/comparison/design_figures.h"

#include <cmath>

namespace caravan {
namespace {

std::optional<double> Finite(double value) {
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

// A figure over itself is exactly 1.
Figure Against(const Figure& figure, const Figure& base) {
  return &figure == &base ? Figure{1, 0} : figure.Over(base);
}

SimulatedSpread SpreadBeside(const Distribution& own, const Distribution& base) {
  const Figure ratio = Against(own.mean, base.mean);
  const auto& [p5, p25, p50, p75, p95] = own.quantiles;
  return {Finite(own.mean.value),
          Finite(own.mean.error),
          Finite(ratio.value),
          Finite(ratio.error),
          Finite(p5),
          Finite(p25),
          Finite(p50),
          Finite(p75),
          Finite(p95)};
}

SimulatedAccuracy AccuracyBeside(const Accuracy& own, const Accuracy& base) {
  const auto put = [](const Figure& figure, std::optional<double>& value,
                      std::optional<double>& error) {
    value = Finite(figure.value);
    error = Finite(figure.error);
  };
  SimulatedAccuracy result;
  put(own.bias, result.bias, result.bias_error);
  put(own.rmse, result.rmse, result.rmse_error);
  put(Against(own.rmse, base.rmse), result.rmse_ratio, result.rmse_ratio_error);
  put(own.coverage, result.coverage, result.coverage_error);
  put(Against(own.coverage, base.coverage), result.coverage_ratio, result.coverage_ratio_error);
  put(own.width, result.width, result.width_error);
  put(Against(own.width, base.width), result.width_ratio, result.width_ratio_error);
  put(own.variance_ratio, result.variance_estimate, result.variance_estimate_error);
  return result;
}

}  // namespace

SimulatedDesign FiguresBeside(const Tried& tried, const Tried& who) {
  const TrialSummary& own = tried.summary;
  const TrialSummary& base = who.summary;
  SimulatedDesign design;
  design.size = tried.size;
  design.primary = tried.primary;
  design.mean_size = own.psus.mean.value;
  design.mean_cases = own.cases.mean.value;
  design.psus = SpreadBeside(own.psus, base.psus);
  design.examined = SpreadBeside(own.examined, base.examined);
  design.cases = SpreadBeside(own.cases, base.cases);
  if (tried.has_distance) design.distance = SpreadBeside(own.distance, base.distance);
  if (tried.by_road) design.hours = SpreadBeside(own.hours, base.hours);
  design.cost = SpreadBeside(own.cost, base.cost);
  design.cost_per_case = SpreadBeside(own.cost_per_case, base.cost_per_case);
  for (size_t i = 0; i < tried.estimators.size(); ++i)
    design.estimators.emplace_back(tried.estimators[i],
                                   AccuracyBeside(own.estimators[i], who.accuracy()));
  return design;
}

}  // namespace caravan
