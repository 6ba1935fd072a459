#include "server/field/plan_needs.h"

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/journal/routes/features.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {

std::vector<PlanNeed> PlanNeeds(const v1::Plan& plan) {
  std::vector<PlanNeed> needs;
  if (plan.design() == v1::DESIGN_SYSTEMATIC)
    needs.push_back({kSystematicFeature, "systematic sampling"});
  if (plan.design() == v1::DESIGN_CPOSA_BUDGET)
    needs.push_back({kCposaBudgetFeature, "CPoSA with a budget"});
  if (plan.design() == v1::DESIGN_WAVES) needs.push_back({kWavesFeature, "waves"});
  if (plan.lock()) needs.push_back({kLockFeature, "locked tablets"});
  if (plan.has_households()) {
    needs.push_back({kHouseholdsFeature, "lists of households"});
  } else if (plan.recording() != v1::RECORDING_ANY || plan.has_eligibility()) {
    needs.push_back({kRecordingFeature, "rules on what and whom to record"});
  }
  if (plan.take() > kMaxTake) needs.push_back({kLargeTakeFeature, "a take of over 1,400"});
  if (!plan.forms().empty()) needs.push_back({kFormsFeature, "questionnaires"});
  return needs;
}

absl::Status CheckTabletCanFollow(const v1::Plan& plan, const v1::EnrolRequest& request) {
  std::vector<absl::string_view> lacking;
  for (const PlanNeed& need : PlanNeeds(plan)) {
    if (!absl::c_linear_search(request.features(), need.feature)) lacking.emplace_back(need.words);
  }
  if (lacking.empty()) return absl::OkStatus();
  return Because("app_too_old", absl::PermissionDeniedError(absl::StrCat(
                                    "this survey uses ", absl::StrJoin(lacking, " and "),
                                    ", for which the tablet needs a newer Caravan. Update the app "
                                    "or the program, and join again "
                                    "with the same code: it has not been used")));
}

}  // namespace caravan
