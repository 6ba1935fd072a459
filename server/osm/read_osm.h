// The roads of an OpenStreetMap extract.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "engine/roads/road_map.h"

namespace caravan {

constexpr size_t kMaxExtractBytes = size_t{512} << 20;

// The refusal of a file that is over that limit, or holds too much road.
absl::Status ExtractTooLarge();

// PBF or XML, told from the bytes. A road is cut where the extract lacks one of its points.
absl::StatusOr<RoadMap> ReadOsmRoads(std::string bytes);

}  // namespace caravan
