#pragma once

#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "server/language/language.h"

namespace caravan {

// For a methods section: the frame, how the PSUs were selected, the estimator and its variance.
std::string DesignMethods(const v1::Plan& plan, const Language& language);

// CovariateNames(), as a list.
std::string CovariateWords(std::vector<std::string> names, const Language& language);

}  // namespace caravan
