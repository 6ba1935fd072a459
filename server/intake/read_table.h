// The one way in for every table that Caravan reads.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/intake/table.h"

namespace caravan {

constexpr size_t kMaxTableBytes = size_t{512} << 20;

struct ReadOptions {
  std::string encoding;  // Empty to detect it.
  std::string decimal;   // "point", "comma", or empty to detect it.
};

// Finds the header below any title, and leaves out a row of HXL tags. `notes` says what it did.
absl::StatusOr<Table> ReadTable(std::string bytes, const ReadOptions& options);

// A column by the name that the user gave, or else by the first of its usual names that is there.
// Case, spaces and punctuation do not matter. `option` is the flag that would settle a doubt.
absl::StatusOr<std::optional<size_t>> FindColumn(const Table& table, absl::string_view option,
                                                 const std::string& given,
                                                 const std::vector<const char*>& usual);

// What a spreadsheet makes of an id such as 01001.
inline absl::string_view WithoutLeadingZeros(absl::string_view id) {
  return id.substr(std::min(id.find_first_not_of('0'), id.size()));
}

// "its columns are a, b and c"
std::string ColumnList(const Table& table);

}  // namespace caravan
