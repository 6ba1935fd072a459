// Whole files, read and written with errors that name the path. None of these opens a database that
// is in use: see Database for why.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace caravan {

// Refuses a file of more than `limit` bytes without reading it all.
absl::StatusOr<std::string> ReadFile(const std::string& path, size_t limit);

enum class IfPresent { kRefuse, kReplace };

// Has `fill` write an empty temporary file, readable by its owner alone, and then gives it the name
// `path`. After a crash `path` is whole or absent.
absl::Status PublishFile(const std::string& path, IfPresent if_present,
                         absl::FunctionRef<absl::Status(const std::string& temporary)> fill);

absl::Status WriteFile(const std::string& path, IfPresent if_present, absl::string_view content);

// For libraries that write only to a path: the bytes of the file that `write` makes at the one it
// is given, in a private folder that is then removed.
absl::StatusOr<std::string> ViaTemporaryFile(
    absl::FunctionRef<absl::Status(const std::string& path)> write);

// Whether a file exists and starts with `prefix`.
bool FileStartsWith(const std::string& path, absl::string_view prefix);

}  // namespace caravan
