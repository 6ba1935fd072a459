// GeoJSON (RFC 7946) as a table: each feature's position, and then its properties.
#pragma once

#include "server/intake/table.h"

namespace caravan {

// A polygon's position is its centroid. A nested property is named "outer.inner", and a
// feature's own id "feature_id".
absl::Status ReadGeoJson(absl::string_view text, Table& table);

}  // namespace caravan
