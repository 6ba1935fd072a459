#pragma once

#include <string>

#include "server/output/html.h"
#include "server/survey/estimates.h"

namespace caravan {

// One HTML page with no script, that loads nothing. It has no record of any one person.
absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& options);

}  // namespace caravan
