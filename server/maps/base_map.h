// The survey's base map. It is a PMTiles file beside the database and not a table in it: it can be
// a thousand times larger than the records, every backup would carry it, and it can be added again.
#pragma once

#include <optional>
#include <string>

#include "server/maps/pmtiles.h"
#include "server/store/survey.h"

namespace caravan {

inline std::string BaseMapPath(const std::string& database_path) {
  return database_path + "-map.pmtiles";
}

// Nothing if the survey has none.
absl::StatusOr<std::optional<PmtilesFile>> OpenBaseMap(Survey& survey);
// The same, where having none is an error.
absl::StatusOr<PmtilesFile> NeedBaseMap(Survey& survey);

// Refuses a map that the survey cannot use, that is too large, or that would crowd out the records.
absl::Status CheckBaseMapFits(Survey& survey, uint64_t bytes);

// Checks every tile of an MBTiles or PMTiles file, and then puts it in the place of any earlier
// map. Unless it is empty, `credit` replaces the file's own.
absl::Status AddBaseMap(Survey& survey, absl::string_view actor, const std::string& path,
                        const std::string& credit);

absl::Status RemoveBaseMap(Survey& survey, absl::string_view actor);

}  // namespace caravan
