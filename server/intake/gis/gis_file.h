// The files of a GIS: GeoPackages, and zip archives of those or of shapefiles.
#pragma once

#include <string>

#include "server/intake/read_table.h"

namespace caravan {

bool IsGisFile(absl::string_view bytes);

// `options.sheet` names the layer. Projected positions become latitude and longitude.
absl::StatusOr<Table> ReadGisFile(std::string bytes, const ReadOptions& options);

}  // namespace caravan
