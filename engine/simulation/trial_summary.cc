#include "engine/simulation/trial_summary.h"

namespace caravan {
namespace {

class Summariser {
 public:
  Summariser(std::span<const TrialResult> results, std::span<const double> totals)
      : results_(results), totals_(totals) {}

  // value(result, true total). Trials on one truth are not independent, so with several the error
  // comes from the truths' own means.
  template <typename Value>
  Figure Mean(Value value) const {
    const size_t truths = std::min(totals_.size(), results_.size());
    const double first = value(results_[0], totals_[0]);
    std::vector<std::pair<double, double>> groups(truths);
    double sum = 0;
    double squares = 0;
    for (size_t i = 0, truth = 0; i < results_.size();
         ++i, truth = truth + 1 == truths ? 0 : truth + 1) {
      const double offset = value(results_[i], totals_[truth]) - first;
      sum += offset;
      squares += offset * offset;
      groups[truth] = {groups[truth].first + offset, groups[truth].second + 1};
    }
    auto count = static_cast<double>(results_.size());
    const double mean = sum / count;
    double spread = std::max(squares - sum * mean, 0.0);
    if (truths > 1) {
      spread = 0;
      for (const auto& [total, size] : groups)
        spread += (total / size - mean) * (total / size - mean);
      count = static_cast<double>(truths);
    }
    return {first + mean, std::sqrt(spread / count / (count - 1))};
  }

  template <typename Top, typename Bottom>
  Figure Quotient(Top top, Bottom bottom) const {
    const double below = Mean(bottom).value;
    const double quotient = Mean(top).value / below;
    return {quotient, Mean([&](const TrialResult& one, double total) {
                        return (top(one, total) - quotient * bottom(one, total)) / below;
                      }).error};
  }

  template <typename Value>
  Distribution Of(Value value) const {
    Distribution distribution = {Mean(value)};
    std::vector<double> values(results_.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = value(results_[i], 0);
    auto from = values.begin();
    for (size_t i = 0; i < kQuantiles.size(); ++i) {
      const auto at =
          values.begin() + static_cast<int64_t>(kQuantiles[i] * static_cast<double>(values.size()));
      std::nth_element(std::exchange(from, at), at, values.end());
      distribution.quantiles[i] = *at;
    }
    return distribution;
  }

  Accuracy AccuracyOf(size_t estimator, double population) const {
    const auto error = [=](const TrialResult& one, double total) {
      return one.estimate(estimator).total / total - 1;
    };
    const auto squared = [=](const TrialResult& one, double total) {
      return error(one, total) * error(one, total);
    };
    const Figure mse = Mean(squared);
    const double rmse = std::sqrt(mse.value);
    return {
        Mean(error),
        {rmse, rmse > 0 ? mse.error / (2 * rmse) : 0},
        Mean([=](const TrialResult& one, double total) {
          const Interval& limits = one.estimate(estimator).limits;
          return (limits.upper - limits.lower) * population / total;
        }),
        Mean([=](const TrialResult& one, double total) {
          const Interval& limits = one.estimate(estimator).limits;
          const double truth = total / population;  // A census may miss it by rounding.
          return limits.lower <= truth * (1 + 1e-9) && truth * (1 - 1e-9) <= limits.upper ? 1.0
                                                                                          : 0.0;
        }),
        Quotient([=](const TrialResult& one,
                     double total) { return one.estimate(estimator).variance / (total * total); },
                 squared)};
  }

 private:
  std::span<const TrialResult> results_;
  std::span<const double> totals_;
};

}  // namespace

Figure Figure::Over(const Figure& base) const {
  const double ratio = value / base.value;
  return {ratio, std::hypot(error, ratio * base.error) / std::fabs(base.value)};
}

TrialSummary Summarise(std::span<const TrialResult> results, size_t estimators,
                       std::span<const double> totals, double population, const CostRates& rates) {
  const Summariser all(results, totals);
  const auto field = [](double TrialResult::*member) {
    return [member](const TrialResult& one, double) { return one.*member; };
  };
  const auto cost = [&rates](const TrialResult& one, double) {
    return rates.fixed + rates.per_psu * one.psus + rates.per_person * one.examined +
           rates.per_distance * one.distance + rates.per_hour * one.hours;
  };
  TrialSummary summary = {all.Of(field(&TrialResult::psus)),
                          all.Of(field(&TrialResult::examined)),
                          all.Of(field(&TrialResult::cases)),
                          all.Of(field(&TrialResult::distance)),
                          all.Of(cost),
                          all.Of([&](const TrialResult& one, double) {
                            return one.cases > 0 ? cost(one, 0) / one.cases : INFINITY;
                          }),
                          {},
                          all.Of(field(&TrialResult::hours))};
  summary.cost_per_case.mean = all.Quotient(cost, field(&TrialResult::cases));
  for (size_t estimator = 0; estimator < estimators; ++estimator)
    summary.estimators.push_back(all.AccuracyOf(estimator, population));
  return summary;
}

}  // namespace caravan
