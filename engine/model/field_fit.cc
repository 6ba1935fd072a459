#include "engine/model/field_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "engine/model/portable_math.h"

namespace caravan {
namespace {

// The logarithms of the range and of the two variances.
using LogParameters = std::array<double, 3>;

// Their priors are normal. Within two standard deviations, the range is from 0.05 to 20 times the
// sites' spacing, and either part's standard deviation from 0.2 to 4.5 on the logit scale.
constexpr double kPriorDeviation = 1.5;

constexpr double kLeastPrecision = 1e-3;  // Of a stand-in observation.

class FieldFitter {
 public:
  explicit FieldFitter(std::span<const Site> sites)
      : sites_(sites),
        n_(std::ssize(sites)),
        squared_distances_(n_, n_),
        trend_(n_, n_),
        precisions_(n_),
        values_(n_) {
    double examined = 1;
    double positive = 0.5;
    for (const Site& site : sites) {
      examined += site.examined;
      positive += site.positive;
    }
    level_ = Logit(positive / examined);
    // A disc of that mean square radius has an area of 2π.
    prior_ = {PortableLog(2 * std::numbers::pi / static_cast<double>(n_)) / 2, 0, 0};
    parameters_ = prior_;
    for (Eigen::Index j = 0; j < n_; ++j) {
      const std::vector<double>& own = sites[j].covariates;
      for (Eigen::Index i = j; i < n_; ++i) {
        squared_distances_(i, j) = SquaredDistance(sites[i].spot, sites[j].spot);
        trend_(i, j) =
            std::inner_product(own.begin(), own.end(), sites[i].covariates.begin(), kLevelVariance);
      }
      precisions_[j] = values_[j] = 0;
      MatchMoments(j, {level_, kLevelVariance}, 1);
    }
  }

  // Expectation propagation (Minka 2001) and the search for the covariance take turns. Laplace's
  // method would be faster, but misjudges the many sites that have no case.
  FieldFit Fit() && {
    Propagate();
    for (const double step : {1.0, 0.7, 0.5}) {
      Climb(step);
      Propagate();
    }
    std::vector<MeanAndVariance> left_out = Propagate();
    Cholesky factor = Factor(parameters_);
    Eigen::VectorXd weights = factor.Solve(values_);
    return {level_, CovarianceOf(parameters_), std::move(factor), std::move(weights),
            std::move(left_out)};
  }

 private:
  static Covariance CovarianceOf(const LogParameters& logs) {
    return {PortableExp(logs[0]), PortableExp(logs[1]), PortableExp(logs[2])};
  }

  Cholesky Factor(const LogParameters& logs) const {
    const Covariance covariance = CovarianceOf(logs);
    Eigen::MatrixXd matrix(n_, n_);
    for (Eigen::Index j = 0; j < n_; ++j) {
      matrix.col(j).tail(n_ - j) =
          trend_.col(j).tail(n_ - j).array() +
          covariance.Between<double>(squared_distances_.col(j).tail(n_ - j).array());
      matrix(j, j) += covariance.nugget * sites_[j].nugget_share + 1 / precisions_[j];
    }
    return Cholesky(std::move(matrix));
  }

  // Moves a site's stand-in, by that share, to the one that would turn `others` into the posterior.
  void MatchMoments(Eigen::Index j, MeanAndVariance others, double share) {
    const MeanAndVariance after = AfterResult(others, sites_[j].positive, sites_[j].examined);
    const double precision = std::max(1 / after.variance - 1 / others.variance, kLeastPrecision);
    const double weighted =
        (after.mean - level_) * precision + (after.mean - others.mean) / others.variance;
    const double kept = (1 - share) * precisions_[j];
    precisions_[j] = kept + share * precision;
    values_[j] = (kept * values_[j] + share * weighted) / precisions_[j];
  }

  // Updates all sites at once, and so only part of the way. Returns what each was updated from.
  std::vector<MeanAndVariance> Propagate() {
    const Cholesky factor = Factor(parameters_);
    const Eigen::VectorXd weights = factor.Solve(values_);
    const Eigen::VectorXd diagonal = factor.DiagonalOfInverse();
    std::vector<MeanAndVariance> left_out;
    for (Eigen::Index j = 0; j < n_; ++j) {
      left_out.push_back({level_ + values_[j] - weights[j] / diagonal[j],
                          std::max(1 / diagonal[j] - 1 / precisions_[j], 1e-6)});
      MatchMoments(j, left_out.back(), 0.8);
    }
    return left_out;
  }

  // -2 × the logarithm of the parameters' posterior, given the stand-ins, but for a constant.
  double Misfit(const LogParameters& logs) const {
    const Cholesky factor = Factor(logs);
    double misfit = factor.LogDeterminant() + SumOfSquares(factor.Whiten(values_));
    for (size_t i = 0; i < logs.size(); ++i)
      misfit += (logs[i] - prior_[i]) * (logs[i] - prior_[i]) / (kPriorDeviation * kPriorDeviation);
    return misfit;
  }

  // Each parameter in turn goes to the lowest point of a parabola through three tries.
  void Climb(double step) {
    double here = Misfit(parameters_);
    for (const size_t i : {2, 1, 0}) {
      LogParameters tried = parameters_;
      tried[i] = parameters_[i] + step;
      const double up = Misfit(tried);
      tried[i] = parameters_[i] - step;
      const double down = Misfit(tried);
      const double bend = std::max(up + down - 2 * here, 1e-9);
      parameters_[i] += step * std::clamp((down - up) / (2 * bend), -2.0, 2.0);
      if (i != 0) here = Misfit(parameters_);
    }
  }

  std::span<const Site> sites_;
  Eigen::Index n_;
  double level_ = 0;
  LogParameters prior_ = {};
  LogParameters parameters_ = {};
  Eigen::MatrixXd squared_distances_;
  Eigen::MatrixXd trend_;  // The covariance that comes of the level and the covariates.
  Eigen::VectorXd precisions_;
  Eigen::VectorXd values_;  // Less the level.
};

}  // namespace

FieldFit FitField(std::span<const Site> sites) { return FieldFitter(sites).Fit(); }

}  // namespace caravan
