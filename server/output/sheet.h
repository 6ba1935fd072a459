// A table on its way out, as CSV, JSON or aligned text.
#pragma once

#include <functional>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/string_view.h"
#include "engine/support/json.h"
#include "server/analysis/cells.h"

namespace caravan {

struct ColumnMeaning {
  bool text = true;
  std::string label = {};                                         // Empty for an unknown column.
  std::vector<std::pair<std::string, std::string>> choices = {};  // Each value, and its label.
};

// Rows are made on demand, so that a million need no memory.
struct Sheet {
  std::vector<std::string> columns;
  std::function<void(absl::FunctionRef<void(const Cells&)>)> for_each_row;
  std::map<std::string, ColumnMeaning> meanings = {};  // Of columns that are this sheet's own.
};

// Numbers keep full precision, and flags are 0 or 1. Text that a spreadsheet would run as a formula
// gets an apostrophe in front.
void WriteCsv(const Sheet& sheet, std::ostream& out);

// An object with a key for each column.
Json RowJson(const Sheet& sheet, const Cells& cells);
// An array with one object for each row.
Json SheetJson(const Sheet& sheet);

// For a terminal. The first row is the heading. `align` has an 'l' or an 'r' for each column.
std::string AlignedText(const std::vector<std::vector<std::string>>& rows, absl::string_view align);

}  // namespace caravan
