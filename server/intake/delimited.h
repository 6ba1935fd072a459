// CSV and its kin (RFC 4180, with any line ending).
#pragma once

#include "absl/status/statusor.h"
#include "server/intake/table.h"

namespace caravan {

// The one of comma, semicolon, tab and bar that splits the first rows most evenly.
char GuessDelimiter(absl::string_view text);

// Cells lose the spaces around them, and rows with nothing in them are dropped.
absl::StatusOr<Grid> ParseDelimited(absl::string_view text, char delimiter);

// Without spaces at either end, the no-break space included.
absl::string_view Trimmed(absl::string_view text);

}  // namespace caravan
