#include "engine/model/prevalence_model.h"

#include <algorithm>

#include "engine/model/field_fit.h"

namespace caravan {
namespace {

// Units are predicted side by side, so that each sum keeps its order and still fills the
// processor's vectors. Single precision is ample, and twice as fast.
constexpr int kLanes = 16;
using Lanes = Eigen::Array<float, kLanes, 1>;

// Kriging: Rasmussen and Williams 2006, algorithm 2.1.
class Predictor {
 public:
  Predictor(const ModelFrame* frame, std::span<const Site> sites, const FieldFit* fit)
      : frame_(*frame),
        sites_(sites),
        fit_(*fit),
        rows_(fit->factor.lower().triangularView<Eigen::Lower>().toDenseMatrix().cast<float>()),
        covariates_(frame->covariates.size()),
        whitened_(sites.size()) {}

  // Fills `logits`, up to kLanes of them, for the units from `first` on.
  void Predict(size_t first, std::span<MeanAndVariance> logits) {
    Load(first);
    Lanes mean = Lanes::Constant(static_cast<float>(fit_.level));
    Lanes variance = Lanes::Constant(static_cast<float>(kLevelVariance + fit_.covariance.spatial));
    for (const Lanes& covariate : covariates_) variance += covariate.square();
    for (Eigen::Index j = 0; j < rows_.rows(); ++j) {
      const Lanes covariance = CovarianceWith(sites_[j]);
      mean += static_cast<float>(fit_.weights[j]) * covariance;
      whitened_[j] = Whiten(j, covariance);
      variance -= whitened_[j].square();
    }
    for (int lane = 0; lane < std::ssize(logits); ++lane)
      logits[lane] = {mean[lane], std::max<double>(variance[lane], 0) + fit_.covariance.nugget};
  }

 private:
  void Load(size_t first) {
    for (int lane = 0; lane < kLanes; ++lane) {
      const size_t unit = std::min(first + lane, frame_.size() - 1);
      const Spot spot = ScaledSpot(frame_, unit);
      for (size_t axis = 0; axis < spot.size(); ++axis)
        spots_[axis][lane] = static_cast<float>(spot[axis]);
      for (size_t c = 0; c < covariates_.size(); ++c)
        covariates_[c][lane] = static_cast<float>(frame_.covariates[c][unit]);
    }
  }

  [[gnu::flatten]] Lanes CovarianceWith(const Site& site) const {
    const auto gap = [&](size_t axis) {
      return (spots_[axis] - static_cast<float>(site.spot[axis])).square();
    };
    const Lanes squared_distance = gap(0) + gap(1) + gap(2);
    Lanes covariance =
        fit_.covariance.Between<float>(squared_distance) + static_cast<float>(kLevelVariance);
    for (size_t c = 0; c < covariates_.size(); ++c)
      covariance += static_cast<float>(site.covariates[c]) * covariates_[c];
    return covariance;
  }

  // One step of forward substitution.
  [[gnu::flatten]] Lanes Whiten(Eigen::Index j, const Lanes& covariance) const {
    Lanes even = covariance;
    Lanes odd = Lanes::Zero();
    Eigen::Index k = 0;
    for (; k + 1 < j; k += 2) {
      even -= rows_(j, k) * whitened_[k];
      odd -= rows_(j, k + 1) * whitened_[k + 1];
    }
    if (k < j) even -= rows_(j, k) * whitened_[k];
    return (even + odd) * (1 / rows_(j, j));
  }

  const ModelFrame& frame_;
  std::span<const Site> sites_;
  const FieldFit& fit_;
  Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> rows_;
  std::array<Lanes, 3> spots_;
  std::vector<Lanes> covariates_;
  std::vector<Lanes> whitened_;
};

}  // namespace

ModelledField ModelPrevalence(const ModelFrame& frame, std::span<const Observation> observations) {
  const std::vector<Site> sites = SitesOf(frame, observations);
  const FieldFit fit = FitField(sites);
  ModelledField field = {std::vector<MeanAndVariance>(frame.size()),
                         fit.covariance.range * frame.radius, fit.covariance.spatial,
                         fit.covariance.nugget};
  Predictor predictor(&frame, sites, &fit);
  for (size_t first = 0; first < frame.size(); first += kLanes) {
    const size_t count = std::min<size_t>(kLanes, frame.size() - first);
    predictor.Predict(first, std::span(field.logits).subspan(first, count));
  }
  // Where sites are groups, a PSU's own result counts twice: once, slightly, through its group.
  const bool grouped = sites.size() != observations.size();
  for (size_t i = 0; i < observations.size(); ++i) {
    const Observation& own = observations[i];
    MeanAndVariance& logit = field.logits[own.unit];
    logit = AfterResult(grouped ? logit : fit.left_out[i], own.positive, own.examined);
  }
  return field;
}

}  // namespace caravan
