#pragma once

#include <string>

#include "engine/support/json.h"

namespace caravan {

// The JSON of `caravan estimate`, as a survey result for a terminal.
std::string EstimateText(const Json& estimate);

}  // namespace caravan
