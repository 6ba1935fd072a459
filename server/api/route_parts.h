// Arguments and answers that several routes share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/support/arguments.h"
#include "server/analysis/estimates.h"
#include "server/api/dashboard_routes.h"
#include "server/planning/plan_options.h"

namespace caravan {

inline std::string TextOrNone(Arguments& arguments, const char* name) {
  return arguments.OptionalText(name).value_or("");
}

// Into `request`, the options of that stage or else of all. One that is absent is left as it is.
absl::Status ReadPlanOptions(Arguments& arguments, PlanRequest& request,
                             std::optional<PlanOption::Stage> stage = std::nullopt);

// A file comes as two arguments: NAME, its bytes in base64, and NAME_name.
absl::StatusOr<std::optional<NamedFile>> OptionalUpload(Arguments& arguments,
                                                        const std::string& name);
absl::StatusOr<NamedFile> Upload(Arguments& arguments, const std::string& name);

// The options of the headline's stage. `population` is another name for `post_stratify`. Further
// groups can single out a person, so only a coordinator may ask for them.
absl::StatusOr<EstimateOptions> ReadEstimateOptions(ApiCall& call);

// Viewers may not see single units where each unit is a person.
inline bool HidesUnits(const ApiCall& call) {
  return call.account.rank != Rank::kCoordinator && call.survey.plan().clusters().people();
}
absl::Status NotForViewers();

// Checks that no argument is left over, and answers with a view of the folded survey.
absl::StatusOr<ApiReply> FromTeams(
    ApiCall& call, absl::FunctionRef<absl::StatusOr<Json>(const std::vector<TeamState>&)> view);

// Native 32-bit floats, in base64.
std::string PointsText(const std::vector<float>& points);

}  // namespace caravan
