// The one way in for every table that Caravan reads: CSV and its kin, xlsx, GeoJSON,
// shapefiles and GeoPackages.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/intake/columns.h"
#include "server/intake/table.h"

namespace caravan {

struct ReadOptions {
  std::string encoding;                 // Empty to detect it.
  std::string decimal;                  // "point", "comma", or empty to detect it.
  std::string sheet = {};               // Empty where only one holds a table.
  std::vector<std::string> where = {};  // Each is COLUMN=VALUE or COLUMN!=VALUE.
  Warnings* notes = nullptr;            // If set, ReadTable() adds the table's to it.
};

struct NamedFile {
  std::string name;
  std::string bytes;
  std::string sheet = {};

  // For a file that comes beside the main one, whose sheet and rows are its own affair.
  ReadOptions Beside(const ReadOptions& main, Warnings* notes = nullptr) const {
    return {main.encoding, main.decimal, sheet, {}, notes};
  }
};

// The format is told from the bytes. It finds the header below any title, and leaves out HXL tags,
// a last row of totals, footnotes, and rows that a reviewer rejected. `notes` says what it did.
absl::StatusOr<Table> ReadTable(std::string bytes, const ReadOptions& options);

// The same without `where`, for a caller that tells the table's `problems` together with its own.
absl::StatusOr<Table> ReadTableAsItIs(std::string bytes, const ReadOptions& options);

// What a spreadsheet makes of an id such as 01001.
inline absl::string_view WithoutLeadingZeros(absl::string_view id) {
  return id.substr(std::min(id.find_first_not_of('0'), id.size()));
}

}  // namespace caravan
