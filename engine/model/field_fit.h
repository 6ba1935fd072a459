// Fitting the Gaussian process of prevalence_model.h to the sites.
#pragma once

#include <span>
#include <vector>

#include "engine/model/cholesky.h"
#include "engine/model/logit_normal.h"
#include "engine/model/sites.h"

namespace caravan {

// The prior variance of the logit's level, around that of the sites together.
constexpr double kLevelVariance = 4;

struct Covariance {
  double range = 0;    // In the frame's radii. At that distance the correlation is a half.
  double spatial = 0;  // The variance that near PSUs share.
  double nugget = 0;   // That which each has of its own.

  // The rational quadratic, for a number or an array. Its long tail suits a disease that varies at
  // several scales at once.
  template <typename Number, typename Values>
  auto Between(const Values& squared_distance) const {
    return static_cast<Number>(spatial * range * range) /
           (static_cast<Number>(range * range) + squared_distance);
  }
};

// Each site's result is stood in for by a normal observation of its logit.
struct FieldFit {
  double level = 0;  // The logit's prior mean.
  Covariance covariance;
  Cholesky factor;                             // Of those observations' covariance.
  Eigen::VectorXd weights;                     // Its inverse times their differences from `level`.
  std::vector<MeanAndVariance> left_out = {};  // Each site's logit, from the other sites alone.
};

// Requires a site.
FieldFit FitField(std::span<const Site> sites);

}  // namespace caravan
