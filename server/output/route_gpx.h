// The teams' routes as GPX 1.1, for a GPS unit or a navigation app.
#pragma once

#include <string>

#include "server/store/survey.h"

namespace caravan {

// How every such file begins, so that one can be told from any other.
constexpr char kGpxStart[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx version=\"1.1\" creator=\"Caravan\"";

// Fails unless positions are latitudes and longitudes.
absl::Status CheckGpxCanHold(v1::Coordinates coordinates);

// Each stop that was drawn beforehand is a waypoint, and each team has a route through them, except
// under ACS. Under PoSA and CPoSA the route passes every PSU, and so tells of no draw.
absl::StatusOr<std::string> RoutesAsGpx(Survey& survey);

}  // namespace caravan
