// A GeoPackage: an SQLite database with a table for each layer.
#pragma once

#include <string>

#include "server/intake/table.h"

namespace caravan {

// `layer` may be empty where only one has points or polygons.
absl::Status ReadGeopackage(std::string bytes, const std::string& layer, Table& table);

}  // namespace caravan
