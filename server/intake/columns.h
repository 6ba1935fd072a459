// Finding a table's columns by name.
#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "server/intake/table.h"

namespace caravan {

// A column by the name that the user gave, or else by the first of its usual names that is there.
// Case, accents, spaces and punctuation do not matter. `option` is the flag that would settle a
// doubt.
absl::StatusOr<std::optional<size_t>> FindColumn(const Table& table, absl::string_view option,
                                                 const std::string& given,
                                                 const std::vector<const char*>& usual);

// The first whose header is just that.
std::optional<size_t> ExactColumn(const Table& table, absl::string_view name);

// From ODK Central or Kobo.
bool IsFormExport(const Table& table);

// "a, b, c", cut short if there are many.
std::string ColumnList(const Table& table);

}  // namespace caravan
