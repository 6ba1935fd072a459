#include "server/intake/read_table.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/intake/decoding.h"
#include "server/intake/delimited.h"

namespace caravan {
namespace {

size_t FilledCells(const Grid& grid, size_t row) {
  size_t filled = 0;
  for (size_t column = 0; column < grid.width(row); ++column) {
    filled += grid.cell(row, column).empty() ? 0 : 1;
  }
  return filled;
}

// The first row that is about as full as the rows below. Titles and notes above it are sparser.
size_t HeaderRow(const Grid& grid) {
  const size_t tried = std::min<size_t>(grid.rows(), 50);
  std::vector<size_t> filled;
  for (size_t row = 0; row < tried; ++row) filled.push_back(FilledCells(grid, row));
  std::vector<size_t> sorted = filled;
  std::sort(sorted.begin(), sorted.end());
  const size_t usual = sorted[sorted.size() / 2];
  size_t row = 0;
  while (filled[row] < usual &&
         (filled[row] * 4 < usual * 3 || grid.cell(row, 0).substr(0, 1) == "#")) {
    ++row;
  }
  return row;
}

bool IsTagRow(const Grid& grid, size_t row) {
  for (size_t column = 0; column < grid.width(row); ++column) {
    const absl::string_view cell = grid.cell(row, column);
    if (!cell.empty() && (cell.size() < 2 || cell[0] != '#' ||
                          !absl::ascii_isalpha(static_cast<unsigned char>(cell[1])))) {
      return false;
    }
  }
  return true;
}

absl::Status FindTable(Table& table) {
  const Grid& grid = table.grid;
  if (grid.rows() == 0) return Invalid("the file is empty");
  const size_t top = HeaderRow(grid);
  if (top > 0) {
    table.notes.push_back(
        absl::StrCat("the header is on line ", grid.line(top), "; what is above it was left out"));
  }
  for (size_t column = 0; column < grid.width(top); ++column) {
    table.header.emplace_back(grid.cell(top, column));
  }
  for (size_t row = top + 1; row < grid.rows(); ++row) {
    if (row == top + 1 && IsTagRow(grid, row)) {
      table.notes.push_back(
          absl::StrCat("line ", grid.line(row), " holds HXL tags, and was left out"));
    } else if (grid.width(row) > table.header.size()) {
      return Invalid("line ", grid.line(row), " has ", grid.width(row), " cells, and the header ",
                     table.header.size(),
                     "; name every column, and put quotation marks around a cell that holds the "
                     "separator");
    } else {
      table.data_rows.push_back(row);
    }
  }
  if (table.data_rows.empty()) return Invalid("the file has a header and no rows");
  return absl::OkStatus();
}

std::string ColumnKey(absl::string_view name) {
  std::string key;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 || absl::ascii_isalnum(byte)) key += absl::ascii_tolower(byte);
  }
  return key;
}

std::vector<size_t> ColumnsNamed(const Table& table, absl::string_view name) {
  std::vector<size_t> exact;
  std::vector<size_t> alike;
  for (size_t column = 0; column < table.header.size(); ++column) {
    if (table.header[column] == name) exact.push_back(column);
    if (table.header[column] != "_id" && ColumnKey(table.header[column]) == ColumnKey(name))
      alike.push_back(column);
  }
  if (!exact.empty() || !alike.empty()) return exact.empty() ? alike : exact;
  // ODK and Kobo put a field's groups in front of its name: "lab-result", "lab/result".
  const bool form_export =
      std::any_of(table.header.begin(), table.header.end(), [](const std::string& header) {
        return header == "SubmissionDate" || header == "_submission_time";
      });
  for (size_t column = 0; form_export && column < table.header.size(); ++column) {
    const std::string& header = table.header[column];
    if (header != "_id" &&
        ColumnKey(header.substr(header.find_last_of("-/") + 1)) == ColumnKey(name))
      alike.push_back(column);
  }
  return alike;
}

}  // namespace

absl::StatusOr<Table> ReadTable(std::string bytes, const ReadOptions& options) {
  Table table;
  ASSIGN_OR_RETURN(bytes, DecodeText(std::move(bytes), options.encoding, table.notes));
  char delimiter = 0;
  // Excel's own way of naming the separator. The line stays, empty, so that line numbers hold.
  if (bytes.size() > 5 && absl::StartsWithIgnoreCase(bytes, "sep=") &&
      (bytes[5] == '\r' || bytes[5] == '\n')) {
    delimiter = bytes[4];
    bytes.erase(0, 5);
  }
  if (delimiter == 0) delimiter = GuessDelimiter(bytes);
  ASSIGN_OR_RETURN(table.grid, ParseDelimited(bytes, delimiter));
  table.decimal_hint = delimiter == ',' ? '.' : '\0';
  RETURN_IF_ERROR(FindTable(table));
  return table;
}

std::string ColumnList(const Table& table) {
  constexpr size_t kShown = 40;
  const auto end =
      table.header.begin() + static_cast<std::ptrdiff_t>(std::min(table.header.size(), kShown));
  return absl::StrCat("its columns are ",
                      absl::StrJoin(table.header.begin(), end, ", ").substr(0, 2000),
                      end == table.header.end() ? "" : ", ...");
}

absl::StatusOr<std::optional<size_t>> FindColumn(const Table& table, absl::string_view option,
                                                 const std::string& given,
                                                 const std::vector<const char*>& usual) {
  for (const char* name : given.empty() ? usual : std::vector{given.c_str()}) {
    const std::vector<size_t> found = ColumnsNamed(table, name);
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      return Invalid("columns ", found[0] + 1, " and ", found[1] + 1, " are both named \"", name,
                     "\"; rename one, or choose another with ", option);
    }
  }
  if (given.empty()) return std::nullopt;
  return Invalid("there is no column \"", given, "\" for ", option, "; ", ColumnList(table));
}

}  // namespace caravan
