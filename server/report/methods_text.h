// The sentences of the methods that rest on more than the plan.
#pragma once

#include <string>
#include <vector>

#include "server/report/findings.h"

namespace caravan {

// Who was eligible, the stages inside a PSU, and where the teams did more than the plan says.
std::vector<std::string> FieldMethods(const Findings& findings);

// Weights, imputation, corrections and limits, in the order in which they were applied. Both
// require a headline.
std::vector<std::string> AnalysisMethods(const Findings& findings);
// Every choice that was not the plan's.
std::vector<std::string> DepartureMethods(const Findings& findings);

}  // namespace caravan
