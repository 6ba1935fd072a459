// From the bytes of a text file to UTF-8.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "engine/support/warning.h"

namespace caravan {

// Reads UTF-8, UTF-16 and UTF-32 by their marks, and what is none of them as Windows-1252, with a
// note. `encoding`, if not empty, is an iconv name and settles the matter.
absl::StatusOr<std::string> DecodeText(std::string bytes, const std::string& encoding,
                                       Warnings& notes);

}  // namespace caravan
