// A GeoPackage's geometry (OGC 12-128, 2.1.3): a short header, and then well-known binary.
#pragma once

#include <optional>

#include "absl/strings/string_view.h"
#include "server/intake/gis/layer.h"

namespace caravan {

// Empty if the bytes are damaged. Heights and measures are dropped.
std::optional<StoredGeometry> ReadGeopackageGeometry(absl::string_view bytes);

}  // namespace caravan
