// The coordinator's names for teams and tablets.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/fold/names.h"
#include "server/store/survey.h"

namespace caravan {

struct SurveyNames {
  std::vector<TeamNames> teams;
  CARAVAN_JSON_FIELDS(SurveyNames, teams)
};
// It folds no results. There are no teams until there is a plan.
absl::StatusOr<SurveyNames> ListNames(Survey& survey);

// Names one of the team's tablets, or the team if `device` is empty. An empty name brings the
// default back.
absl::Status Rename(Survey& survey, absl::string_view actor, const std::string& team,
                    const std::string& device, absl::string_view name);

}  // namespace caravan
