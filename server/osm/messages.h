// The errors of reading an OpenStreetMap extract.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNotAnExtract = {
    "not_an_extract",
    "this is not an OpenStreetMap extract; give an .osm.pbf or .osm file, and unpack a .zip, .gz "
    "or .bz2 first"};
inline constexpr ErrorKind kDamagedExtract = {
    "damaged_extract", "the extract is damaged or incomplete ({detail}); download it again"};
inline constexpr ErrorKind kExtractOfChanges = {
    "extract_of_changes",
    "this file holds the map's history or its changes; give an extract of the map as it is now"};
inline constexpr ErrorKind kExtractTooLarge = {
    "extract_too_large",
    "an extract may have up to {megabytes} MB, with {points|,} points and {km|,} km of road; cut "
    "it to the survey's area, or keep only its roads and ferries"};
inline constexpr ErrorKind kNoRoomForExtract = {
    "no_room_for_extract", "there is not enough memory to read the extract; give a smaller one"};

}  // namespace caravan::messages
