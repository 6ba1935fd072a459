// The JSON of `caravan simulate`, for a terminal and as a page with plots.
#pragma once

#include "server/output/json_words.h"

namespace caravan {

std::string ComparisonText(const Json& comparison);
std::string ComparisonPage(const Json& comparison);

}  // namespace caravan
