// A base map is too large for one request, so the dashboard sends it in pieces.
#pragma once

#include <string>

#include "server/store/survey.h"

namespace caravan {

struct MapUploadPiece {
  std::string sender;  // Tells one upload from another.
  uint64_t size = 0;   // Of the whole file.
  uint64_t offset = 0;
  std::string bytes;
  std::string credit;
};

// A first piece ends any other upload, and is refused at once if the file is too large or no map.
// The last piece adds the map, as AddBaseMap() does.
absl::Status TakeMapPiece(Survey& survey, absl::string_view actor, const MapUploadPiece& piece);

}  // namespace caravan
