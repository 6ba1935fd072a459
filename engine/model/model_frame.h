// The frame, as the model of prevalence sees it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/sampling/places.h"

namespace caravan {

constexpr size_t kMaxCovariates = 20;

// Everything is by unit.
struct ModelFrame {
  // The logarithm of the population is the first covariate, unless all are equal.
  ModelFrame(std::vector<double> populations, std::vector<Spot> spots);

  // The logarithm of the known cases' rate.
  void AddKnownCases(std::span<const double> cases);
  // By its ranks, so that neither its unit nor a few extreme values matter.
  void AddColumn(std::span<const double> values);

  size_t size() const { return populations.size(); }

  std::vector<double> populations;
  std::vector<Spot> spots;
  // Each is centred, and scaled so that its coefficient has a standard normal prior.
  std::vector<std::vector<double>> covariates;
  Spot centre = {};
  double radius = 0;  // The root mean square of the distances from the centre.
};

// What is known of one PSU. Neither number need be whole.
struct Observation {
  uint32_t unit = 0;
  double examined = 0;  // More than 0.
  double positive = 0;
};

}  // namespace caravan
