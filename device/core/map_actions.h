// What the map needs of the core beside the `map` action. The core keeps no boundaries and no
// tiles: it only encodes the requests for them, and decodes the replies.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "device/core/tablet.h"

namespace caravan {

// `map_places`, of one leg. Its data has each PSU's name, or else its id, ended by a NUL.
struct LegPlaces {
  // A PSU's number in the frame is its line in the boundaries. They run on from the first, except
  // in a later wave, where they are listed.
  uint32_t first_number = 0;
  Omittable<std::vector<uint32_t>> numbers;
  CARAVAN_JSON_FIELDS(LegPlaces, first_number, numbers)
};

// `map_request`. Its data is the request.
struct MapCall {
  std::string path;
  CARAVAN_JSON_FIELDS(MapCall, path)
};

// `map_reply`, as v1::MapResponse. Its data is the piece.
struct MapPart {
  std::string version;
  uint64_t length = 0;
  bool reduced = false;
  CARAVAN_JSON_FIELDS(MapPart, version, length, reduced)
};

// For the actions whose names start with "map_".
absl::StatusOr<Reply> DoMapAction(TabletStore& store, absl::string_view action,
                                  Arguments& arguments, absl::string_view data);

}  // namespace caravan
