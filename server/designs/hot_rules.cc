#include "server/designs/hot_rules.h"

#include <algorithm>

#include "engine/journal/routes/team_plan.h"
#include "engine/support/status.h"
#include "server/designs/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kNoThreshold = {
    "no_threshold", "no --threshold or --min-cases was given, so one case makes a PSU hot"};
constexpr WarningKind kZeroThreshold = {
    "zero_threshold", "with a threshold of 0 every PSU is hot, even one with no case"};

}  // namespace

absl::Status SetHotRule(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  v1::Plan& plan = draft.plan;
  const bool by_column = !frame.threshold.empty();
  if ((options.threshold || by_column) && options.min_cases) {
    return MakeError(messages::kHotRuleGivenTwice);
  }
  if (options.min_cases == 0U) return MakeError(messages::kBadMinCases);

  const auto psus = static_cast<double>(draft.order.rows.size());
  double typical = 0;  // The threshold, or its like.
  if (by_column) {
    plan.set_threshold_column(frame.columns.back().second);
    typical = draft.order.Sum(frame.threshold) / psus;
  } else if (options.threshold) {
    plan.set_threshold(typical = *options.threshold);
  } else {
    plan.set_min_cases(options.min_cases.value_or(1));
    typical = static_cast<double>(plan.min_cases()) * psus / draft.order.Sum(frame.population);
    if (!options.min_cases && !plan.clusters().people()) {
      draft.warnings.push_back({&kNoThreshold});
    }
  }
  if (plan.has_threshold() && plan.threshold() == 0) {
    draft.warnings.push_back({&kZeroThreshold});
  }
  if (options.screening_triggers) typical = 0;  // Many times more screen positive than are cases.
  plan.set_expected_prevalence(options.expected_prevalence.value_or(std::min(typical, 1.0)));
  if (const double known = draft.order.Sum(frame.known_cases); known > 1e-9) {
    plan.set_people_per_known_case(draft.order.Sum(frame.population) / known);
  }
  return absl::OkStatus();
}

std::vector<HotRule> HotRules(const Frame& frame, const PlanDraft& draft) {
  std::vector<HotRule> rules;
  rules.reserve(draft.order.rows.size());
  for (const size_t row : draft.order.rows)
    rules.push_back(HotRuleOf(draft.plan, frame.threshold.empty() ? 0 : frame.threshold[row]));
  return rules;
}

std::string HotRuleText(const v1::Plan& plan) {
  const char* what = plan.screening_triggers() ? "screened positive" : "tested positive";
  if (plan.clusters().people()) return absl::StrCat("a person ", what);
  if (plan.has_min_cases())
    return absl::StrCat("at least ", plan.min_cases(), " of those examined in a PSU ", what);
  if (plan.has_threshold())
    return absl::StrCat("at least ", 100 * plan.threshold(), "% of those examined in a PSU ", what);
  return absl::StrCat("the share of those examined who ", what,
                      " reached a threshold set beforehand for that PSU");
}

absl::Status DependsOnResults() { return MakeError(messages::kDesignNotFixed); }

}  // namespace caravan
