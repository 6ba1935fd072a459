// Copies of a live survey.
#pragma once

#include <string>

#include "engine/journal/storage/sqlite.h"

namespace caravan {

constexpr char kPlainBackupEnding[] = ".db";
constexpr char kEncryptedBackupEnding[] = ".db.encrypted";

// One moment of the survey, keys included, as a single new file that only its owner can read.
// Others may write meanwhile. If the survey has a recovery key the file is encrypted to that, and
// nothing unencrypted reaches its disk.
absl::Status BackUp(Database& database, const std::string& path);

// How the name of this survey's next backup should end.
absl::StatusOr<std::string> BackupEnding(Database& database);

}  // namespace caravan
