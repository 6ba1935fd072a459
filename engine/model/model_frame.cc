#include "engine/model/model_frame.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/model/portable_math.h"

namespace caravan {
namespace {

// The prior's standard deviation of what one standard deviation of a covariate adds to the logit.
constexpr double kCovariateEffect = 0.5;

// Returns the standard deviation.
double Centre(std::vector<double>& values) {
  const auto n = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / n;
  double squares = 0;
  for (double& value : values) {
    value -= mean;
    squares += value * value;
  }
  return std::sqrt(squares / n);
}

void AddStandardised(std::vector<double> values, std::vector<std::vector<double>>& covariates) {
  const double deviation = Centre(values);
  if (deviation < 1e-6) return;
  for (double& value : values) value *= kCovariateEffect / deviation;
  covariates.push_back(std::move(values));
}

}  // namespace

ModelFrame::ModelFrame(std::vector<double> all_populations, std::vector<Spot> all_spots)
    : populations(std::move(all_populations)), spots(std::move(all_spots)) {
  const auto n = static_cast<double>(size());
  for (const Spot& spot : spots) {
    for (size_t axis = 0; axis < centre.size(); ++axis) centre[axis] += spot[axis] / n;
  }
  for (const Spot& spot : spots) radius += SquaredDistance(spot, centre) / n;
  radius = radius > 0 ? std::sqrt(radius) : 1;
  std::vector<double> sizes(size());
  std::transform(populations.begin(), populations.end(), sizes.begin(), PortableLog);
  AddStandardised(std::move(sizes), covariates);
}

// Each rate is shrunk to the frame's by one case, so that a small PSU with none is not an extreme.
void ModelFrame::AddKnownCases(std::span<const double> cases) {
  const double rate = std::accumulate(cases.begin(), cases.end(), 0.0) /
                      std::accumulate(populations.begin(), populations.end(), 0.0);
  if (!(rate > 0)) return;
  std::vector<double>& values = covariates.emplace_back(size());
  for (size_t unit = 0; unit < size(); ++unit)
    values[unit] = PortableLog((cases[unit] + 1) / (rate * populations[unit] + 1));
  Centre(values);
}

void ModelFrame::AddColumn(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<double> ranks;
  ranks.reserve(size());
  for (const double value : values) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
    ranks.push_back(static_cast<double>((first - sorted.begin()) + (last - sorted.begin())));
  }
  AddStandardised(std::move(ranks), covariates);
}

}  // namespace caravan
