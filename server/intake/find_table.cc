#include "server/intake/find_table.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/header_rows.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"

namespace caravan {
namespace {

size_t FilledCells(const Grid& grid, size_t row) {
  size_t filled = 0;
  for (size_t column = 0; column < grid.width(row); ++column) {
    filled += grid.cell(row, column).empty() ? 0 : 1;
  }
  return filled;
}

bool IsTagRow(const Grid& grid, size_t row) {
  for (size_t column = 0; column < grid.width(row); ++column) {
    const absl::string_view cell = grid.cell(row, column);
    if (!cell.empty() && (cell.size() < 2 || cell[0] != '#' || IsErrorValue(cell) ||
                          !absl::ascii_isalpha(static_cast<unsigned char>(cell[1])))) {
      return false;
    }
  }
  return true;
}

bool HasNumber(const Grid& grid, size_t row) {
  for (size_t column = 0; column < grid.width(row); ++column) {
    if (AnyNumber(grid.cell(row, column))) return true;
  }
  return false;
}

// The first row that is about as full as the rows below. Titles and notes above it are sparser.
size_t HeaderRow(const Grid& grid) {
  const size_t tried = std::min<size_t>(grid.rows(), 50);
  std::vector<size_t> filled;
  for (size_t row = 0; row < tried; ++row) {
    filled.push_back(FilledCells(grid, row));
    // R and pandas leave the column of row numbers unnamed.
    if (row == 0 && grid.cell(0, 0).empty() && filled[0] > 1 && !HasNumber(grid, 0)) ++filled[0];
  }
  std::vector<size_t> sorted = filled;
  std::sort(sorted.begin(), sorted.end());
  const size_t usual = sorted[sorted.size() / 2];
  size_t row = 0;
  while (filled[row] < usual &&
         (filled[row] * 4 < usual * 3 || grid.cell(row, 0).substr(0, 1) == "#")) {
    ++row;
  }
  while (row + 2 < tried && absl::EndsWith(grid.cell(row, 0), ":") && !HasNumber(grid, row + 1))
    ++row;  // "District:", "Zomba".
  // Notes may be spread over the columns too. A fuller row of words, just above numbers, is the
  // one.
  for (size_t below = row + 1; below + 1 < tried && !HasNumber(grid, below); ++below) {
    if (filled[below] > filled[row] && !IsTagRow(grid, below) && HasNumber(grid, below + 1))
      return below;
  }
  return row;
}

// One lone cell that stands apart from the table, or calls itself a note. A row that has only
// lost its values does neither, and stays to be refused.
bool IsFootnote(const Table& table, size_t first, size_t row) {
  const Grid& grid = table.grid;
  for (const char* label : {"source:", "sources:", "note:", "notes:"}) {
    if (absl::StartsWithIgnoreCase(grid.cell(row, 0), label)) return true;
  }
  if (table.header.size() < 2 || FilledCells(grid, row) > 1) return false;
  const absl::string_view text = grid.cell(row, grid.width(row) - 1);
  constexpr std::array kOpenings = {"source", "note", "*", "#", "generated", "exported"};
  const bool apart = row > first + 1 && grid.line(row) > grid.line(row - 1) + 1 &&
                     grid.line(row - 1) == grid.line(row - 2) + 1;
  return absl::StrContains(text, ' ') &&
         (apart || std::any_of(kOpenings.begin(), kOpenings.end(), [&](const char* opening) {
            return absl::StartsWithIgnoreCase(text, opening);
          }));
}

bool SumsThoseAbove(const Grid& grid, size_t first, size_t row, size_t column) {
  const auto number = [&](size_t at) { return AnyNumber(grid.cell(at, column)).value_or(0); };
  double sum = 0;
  for (size_t above = first; above < row; ++above) sum += number(above);
  return sum > 0 && std::fabs(number(row) / sum - 1) < 0.01;
}

bool SaysTotal(absl::string_view cell) {
  absl::ConsumeSuffix(&cell, ":");
  constexpr std::array kTotals = {"total",         "totals", "grand total",
                                  "total général", "sum",    "ensemble"};
  return std::any_of(kTotals.begin(), kTotals.end(),
                     [&](const char* word) { return absl::EqualsIgnoreCase(cell, word); });
}

// A row of totals would else be a PSU holding half of all the people. The word may also be part of
// a name, or further along the row an answer, and then it counts only beside a sum.
bool IsTotal(const Grid& grid, size_t first, size_t row) {
  bool leading = true;
  bool maybe = false;
  for (size_t column = 0; column < grid.width(row); ++column) {
    const absl::string_view cell = grid.cell(row, column);
    if (!MentionsTotal(grid.cell(row - 1, column))) {
      if (leading && SaysTotal(cell)) return true;
      maybe |= leading ? MentionsTotal(cell) : SaysTotal(cell);
    }
    leading &= cell.empty();
  }
  for (size_t column = 0; maybe && column < grid.width(row); ++column) {
    if (SumsThoseAbove(grid, first, row, column)) return true;
  }
  return false;
}

bool IsSameRow(const Grid& grid, size_t row, size_t other) {
  if (grid.width(row) != grid.width(other)) return false;
  for (size_t column = 0; column < grid.width(row); ++column) {
    if (grid.cell(row, column) != grid.cell(other, column)) return false;
  }
  return true;
}

}  // namespace

bool MentionsTotal(absl::string_view cell) {
  absl::ConsumeSuffix(&cell, ":");
  return SaysTotal(cell) || absl::StartsWithIgnoreCase(cell, "total ") ||
         absl::EndsWithIgnoreCase(cell, "total");
}

absl::Status FindTable(Table& table) {
  const Grid& grid = table.grid;
  if (grid.rows() == 0) return MakeError(messages::kEmptyFile);
  const auto place = [&](size_t row) { return RowPlace{table.row_word, grid.line(row)}; };
  const auto note = [&](const WarningKind& kind, size_t row) {
    table.notes.push_back({&kind, {{"place", place(row).Phrase()}}});
  };
  const auto [top, bottom] = ReadHeader(table, HeaderRow(grid));
  if (top > 0) note(messages::kHeaderBelowTitles, top);
  if (bottom > top)
    table.notes.push_back({&messages::kHeaderOfSeveralRows,
                           {{"first", place(top).Phrase()}, {"last", place(bottom).Phrase()}}});
  size_t first = bottom + 1;
  if (first < grid.rows() && NumbersTheColumns(grid, first))
    note(messages::kColumnNumbersLeftOut, first++);
  if (first < grid.rows() && IsTagRow(grid, first)) note(messages::kTagsLeftOut, first++);
  if (first == grid.rows()) return MakeError(messages::kNoDataRows);

  size_t end = grid.rows();
  for (size_t row = end - 1; row > first; --row) {
    if (IsFootnote(table, first, row)) end = row;
    if (end != row && FilledCells(grid, row) > 1) break;
  }
  if (end < grid.rows()) note(messages::kFootnotesLeftOut, end);
  if (end > first + 1 && IsTotal(grid, first, end - 1)) note(messages::kTotalLeftOut, --end);

  Problems repeats;  // A table made for printing has its header on each page.
  for (size_t row = first, heading = top; row < end; ++row) {
    if (heading < first && table.header.size() > 1 && IsSameRow(grid, row, heading)) {
      ++heading;
      repeats.Add({&messages::kRepeatedHeadersLeftOut}, place(row), "");
      continue;
    }
    heading = top;
    table.data_rows.push_back(row);
    // A sheet's cells cannot slip sideways, so a remark beside its table is only a remark.
    if (grid.width(row) <= table.header.size() || !table.has_lines()) continue;
    table.faults[row] = {
        Warning{&messages::kRowWiderThanHeader, {{"columns", table.header.size()}}},
        grid.width(row)};
  }
  repeats.AppendTo(table.notes);
  return absl::OkStatus();
}

}  // namespace caravan
