#include "server/planning/common_choices.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/designs/designs.h"
#include "server/planning/plan_options.h"

namespace caravan {
namespace {

absl::Status SetLimits(const PlanOptions& options, v1::Plan& plan) {
  if (options.clustering && !(*options.clustering >= 0 && *options.clustering <= 100))
    return Invalid("give --clustering from 0 to 100; surveys of tuberculosis find 0.3 to 1");
  plan.set_clustering(options.clustering.value_or(0));
  plan.set_limits(options.limits.empty() ? kLimitsNames[static_cast<size_t>(kDefaultLimits)]
                                         : options.limits);
  if (!LimitsNamed(plan.limits()))
    return Invalid("give --limits as one of ", absl::StrJoin(kLimitsNames, ", "));
  if (plan.limits() == "floor" && !options.clustering)
    return Invalid("--limits floor needs the k that you plan for; give --clustering");
  return absl::OkStatus();
}

absl::Status SetRoute(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  if (options.route == "given") return absl::OkStatus();
  if (options.route != "shortest")
    return Invalid("there is no route \"", options.route, "\"; give given or shortest");
  plan.mutable_route();
  return NeedPositions(frame, "--route shortest");
}

absl::Status SetEstimator(const PlanOptions& options, v1::Plan& plan) {
  std::vector<std::string> names;
  for (const EstimatorName& estimator : FamilyOf(plan).Estimators(plan))
    names.emplace_back(estimator.name);
  if (!options.estimator.empty() && std::count(names.begin(), names.end(), options.estimator) == 0)
    return Invalid("this design's estimators are ", absl::StrJoin(names, ", "), ", not \"",
                   options.estimator, "\"");
  plan.set_primary_estimator(options.estimator.empty() ? names[0] : options.estimator);
  return absl::OkStatus();
}

}  // namespace

absl::Status SetCommonChoices(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  ASSIGN_OR_RETURN(const DesignInfo* const info, FindDesign(options.design));
  RETURN_IF_ERROR(CheckOptionsBelong(options));
  if (!IsUtf8(options.name) || options.name.size() > kMaxNameBytes) {
    return Invalid("give a --title of up to ", kMaxNameBytes, " bytes of UTF-8 text");
  }
  if (options.size == 0 && !options.clusters.initial_sample)
    return Invalid("give --size, the number of PSUs to select: 1 or more");
  for (const auto& [flag, share] : {std::pair("--expected-prevalence", options.expected_prevalence),
                                    std::pair("--threshold", options.threshold)}) {
    if (share && !(*share >= 0 && *share <= 1)) {
      return Invalid(flag, " is a share from 0 to 1, not ", *share,
                     "; write 500 per 100,000 as 0.005");
    }
  }
  plan.set_design(info->design);
  plan.set_name(options.name);
  plan.set_size(options.size);
  plan.set_stratum_sizes_given(!options.stratum_sizes.empty());
  plan.set_take(options.take);
  plan.set_screening_triggers(options.screening_triggers);
  plan.set_check_digit(options.check_digit);
  if (options.min_age > kMaxAge) return Invalid("give --min-age in years, up to ", kMaxAge);
  if (options.min_age) plan.set_min_age(*options.min_age);
  RETURN_IF_ERROR(info->family().ChooseVariant(options, plan));
  RETURN_IF_ERROR(SetEstimator(options, plan));
  RETURN_IF_ERROR(SetLimits(options, plan));
  return SetRoute(frame, options, plan);
}

}  // namespace caravan
