// An ESRI shapefile in a zip archive, read by shapelib.
#pragma once

#include <string>

#include "server/intake/table.h"
#include "server/intake/zip_archive.h"

namespace caravan {

// `stem` is the name of its files in the archive, without their endings. `encoding` may be empty,
// for the one that the shapefile names.
absl::Status ReadShapefile(ZipArchive& archive, const std::string& stem,
                           const std::string& encoding, Table& table);

}  // namespace caravan
