// The words that a methods section has for a sample of a fixed size.
#pragma once

#include <string>

#include "caravan/v1/plan.pb.h"
#include "server/language/language.h"

namespace caravan {

// "the cube method ..., with probabilities proportional to population". Requires plan.fixed().
std::string FixedDrawWords(const v1::Plan& plan, const Language& language);
// "a local-neighbour estimator". Requires a design of the fixed family.
std::string FixedVarianceWords(const v1::Plan& plan, const Language& language);

}  // namespace caravan
