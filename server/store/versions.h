// Cheap digests of what is stored, by which a kept answer is known to be up to date.
#pragma once

#include <string>

#include "engine/journal/storage/sqlite.h"

namespace caravan {

// Of all that an estimate is made from: events, segments that wait for a gap to be filled,
// unsettled laboratory rows and settings; and of the acknowledged warnings. A sync that brings
// nothing leaves it as it is.
absl::StatusOr<std::string> RecordsVersion(Database& database);

// Of when each tablet last synced.
absl::StatusOr<std::string> ContactsVersion(Database& database);

}  // namespace caravan
