// The errors and warnings of base maps.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNotABaseMap = {
    "not_a_base_map",
    "this is not a base map; give an MBTiles file, or a PMTiles file of version 3"};
inline constexpr ErrorKind kUnreadableBaseMap = {
    "unreadable_base_map", "the file cannot be read; check its name and its permissions",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kDamagedBaseMap = {
    "damaged_base_map", "the base map is damaged or cut short; download or make it again"};
inline constexpr ErrorKind kUnknownTiles = {
    "unknown_tiles",
    "the base map has a tile that is damaged or of an unknown kind, at zoom {zoom}; tiles must all "
    "be pictures (PNG, JPEG, WebP or AVIF) or all be vector tiles (plain or gzipped)"};
inline constexpr ErrorKind kEmptyBaseMap = {"empty_base_map",
                                            "the base map has no tiles; make it again"};
inline constexpr ErrorKind kBaseMapTooLarge = {
    "base_map_too_large",
    "a base map may have {megabytes|,} MB and {tiles|,} tiles, of {tile_megabytes} MB each; make "
    "one of a smaller area, or with fewer zoom levels"};
inline constexpr ErrorKind kNoRoomForBaseMap = {
    "no_room_for_base_map",
    "the base map would leave less than {megabytes|,} MB of the disk for the records; free some "
    "space, or make a smaller map",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBaseMapNotWritten = {
    "base_map_not_written", "cannot write {path}; check its folder, and the space on its disk",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBaseMapNeedsDegrees = {
    "base_map_needs_degrees",
    "this survey's frame has no latitudes and longitudes, so a base map cannot be put under it",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoBaseMap = {"no_base_map",
                                         "this survey has no base map; add one first",
                                         absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBaseMapChanged = {"base_map_changed",
                                              "the base map was changed meanwhile; start again",
                                              absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoTilesForTeam = {
    "no_tiles_for_team", "the base map has nothing of the territory of {name}; add one that has",
    absl::StatusCode::kFailedPrecondition};

inline constexpr WarningKind kNoMapCredit = {
    "no_map_credit",
    "the base map names no source, and most licences ask for one; add it again with a credit, such "
    "as \"© OpenStreetMap contributors\""};
inline constexpr WarningKind kMapMissesTeams = {
    "map_misses_teams",
    "the base map has no detail for the territory of {teams}; check that it is of the right area"};

}  // namespace caravan::messages
