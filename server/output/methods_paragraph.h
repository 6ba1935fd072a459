#pragma once

#include <string>

#include "caravan/v1/plan.pb.h"
#include "engine/support/json.h"

namespace caravan {

// What a paper's methods section needs to say of this survey, from its plan and its estimate's
// JSON.
std::string MethodsParagraph(const v1::Plan& plan, const Json& estimate);

// "at least 0.5% of those examined were confirmed cases", and its like.
std::string HotRuleText(const v1::Plan& plan);

}  // namespace caravan
