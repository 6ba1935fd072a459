// The survey's result.
#pragma once

#include "engine/support/json.h"
#include "server/survey/survey.h"

namespace caravan {

// The JSON of `caravan estimate`; docs/reference.md lists its keys.
absl::StatusOr<Json> EstimateSurvey(Survey& survey);

}  // namespace caravan
