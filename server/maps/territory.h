// A team's territory is every PSU that it could be sent to. It depends on no draw, so neither the
// boundaries nor the tiles that a tablet gets can tell where it will stop.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "server/store/survey.h"

namespace caravan {

// A line for each PSU by its number, up to the territory's last; those outside it are empty.
absl::StatusOr<std::string> TerritoryBoundaries(Survey& survey, const std::string& team);

// Tile ids, as sorted ranges that each leave out their end.
using TileRanges = std::vector<std::pair<uint64_t, uint64_t>>;

// The tiles around the territory's PSUs. Close zoom levels come in squares of about 10 km, so they
// do not single out a village or a home either.
absl::StatusOr<TileRanges> TerritoryTiles(Survey& survey, const std::string& team, int max_zoom);

}  // namespace caravan
