// Copies of a live survey.
#pragma once

#include <string>

#include "engine/journal/sqlite.h"

namespace caravan {

// One moment of the survey, keys included, as a single new file that only its owner can read.
// Others may write meanwhile.
absl::Status BackUp(Database& database, const std::string& path);

// SQLite would apply a write-ahead log left by a dead server to whatever file now has the survey's
// name, and ruin it. This refuses when that file is a backup, or is yet to be made.
absl::Status CheckNoOrphanLog(const std::string& path);

}  // namespace caravan
