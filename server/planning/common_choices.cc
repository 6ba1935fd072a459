#include "server/planning/common_choices.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/designs/designs.h"
#include "server/planning/messages.h"
#include "server/planning/plan_options.h"

namespace caravan {
namespace {

absl::Status SetLimits(const PlanOptions& options, v1::Plan& plan) {
  if (options.clustering && !(*options.clustering >= 0 && *options.clustering <= 100))
    return MakeError(messages::kBadClustering);
  plan.set_clustering(options.clustering.value_or(0));
  plan.set_limits(options.limits.empty() ? kLimitsNames[static_cast<size_t>(kDefaultLimits)]
                                         : options.limits);
  if (!LimitsNamed(plan.limits()))
    return MakeError(messages::kBadLimits, {{"choices", absl::StrJoin(kLimitsNames, ", ")}});
  if (plan.limits() == "floor" && !options.clustering)
    return MakeError(messages::kFloorLimitsNeedClustering);
  return absl::OkStatus();
}

absl::Status SetRoute(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  if (options.route == "given") return absl::OkStatus();
  if (options.route != "shortest")
    return MakeError(messages::kUnknownRoute, {{"given", options.route}});
  plan.mutable_route();
  return NeedPositions(frame, "--route shortest");
}

absl::Status SetCovariates(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  if (options.covariates.empty()) return absl::OkStatus();
  if (options.covariates.size() > kMaxCovariates)
    return MakeError(messages::kTooManyCovariates, {{"most", kMaxCovariates}});
  for (const std::string& column : options.covariates) {
    if (!frame.numbers.contains(column))
      return MakeError(messages::kCovariateNotRead, {{"column", column}});
    plan.add_covariates(column);
  }
  return NeedPositions(frame, "--covariates");
}

absl::Status SetEstimator(const PlanOptions& options, v1::Plan& plan) {
  std::vector<std::string> names;
  for (const EstimatorName& estimator : FamilyOf(plan).Estimators(plan))
    names.emplace_back(estimator.name);
  if (!options.estimator.empty() && std::count(names.begin(), names.end(), options.estimator) == 0)
    return MakeError(messages::kUnknownEstimator,
                     {{"choices", absl::StrJoin(names, ", ")}, {"given", options.estimator}});
  plan.set_primary_estimator(options.estimator.empty() ? names[0] : options.estimator);
  return absl::OkStatus();
}

}  // namespace

absl::Status SetCommonChoices(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  ASSIGN_OR_RETURN(const DesignInfo* const info, FindDesign(options.design));
  RETURN_IF_ERROR(CheckOptionsBelong(options));
  if (!IsUtf8(options.name) || options.name.size() > kMaxNameBytes) {
    return MakeError(messages::kBadTitle, {{"most", kMaxNameBytes}});
  }
  if (options.size == 0 && !options.clusters.initial_sample) return MakeError(messages::kNoSize);
  for (const auto& [flag, share] : {std::pair("--expected-prevalence", options.expected_prevalence),
                                    std::pair("--threshold", options.threshold)}) {
    if (share && !(*share >= 0 && *share <= 1)) {
      return MakeError(messages::kBadShare, {{"option", flag}, {"given", *share}});
    }
  }
  plan.set_design(info->design);
  plan.set_name(options.name);
  plan.set_size(options.size);
  plan.set_stratum_sizes_given(!options.stratum_sizes.empty());
  plan.set_take(options.take);
  plan.set_screening_triggers(options.screening_triggers);
  plan.set_check_digit(options.check_digit);
  plan.set_lock(options.lock);
  if (options.min_age > kMaxAge) return MakeError(messages::kBadMinAge, {{"most", kMaxAge}});
  if (options.min_age) plan.set_min_age(*options.min_age);
  RETURN_IF_ERROR(info->family().ChooseVariant(options, plan));
  RETURN_IF_ERROR(SetEstimator(options, plan));
  RETURN_IF_ERROR(SetLimits(options, plan));
  RETURN_IF_ERROR(SetCovariates(frame, options, plan));
  return SetRoute(frame, options, plan);
}

}  // namespace caravan
