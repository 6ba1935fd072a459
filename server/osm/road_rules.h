// What an OpenStreetMap way's tags mean for a team's car. docs/roads.md states these rules.
#pragma once

#include <optional>

#include "absl/functional/function_ref.h"
#include "absl/strings/string_view.h"
#include "engine/roads/road_map.h"

namespace caravan {

// Gives a key's value, which is empty where the way lacks it.
using WayTags = absl::FunctionRef<absl::string_view(const char* key)>;

// Nothing where the car cannot go.
std::optional<RoadRules> RulesOfWay(WayTags tag);

}  // namespace caravan
