// A grid of text cells, as any file format gives it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/sampling/shapes.h"
#include "server/intake/limits.h"
#include "server/intake/missing_values.h"
#include "server/intake/problems.h"

namespace caravan {

// Rows may differ in length. Cells lie end to end, so a million rows take little more than their
// text.
class Grid {
 public:
  // `line` is where a person finds the row in the file.
  void StartRow(size_t line) { rows_.push_back({ends_.size(), line}); }
  // `typed` is a number that the format stored as one, and so is written with a decimal point.
  void AddCell(absl::string_view text, bool typed = false) {
    typed_.push_back(typed);
    text_.append(text.data(), text.size());
    ends_.push_back(static_cast<uint32_t>(text_.size()));
  }
  // A number that its format shows as other text, such as EA01001 or "850 people".
  void AddFormattedNumber(absl::string_view text, double value) {
    formatted_.emplace_back(ends_.size(), value);
    AddCell(text, true);
  }

  // Call it after each row.
  absl::Status CheckSize() const;

  size_t rows() const { return rows_.size(); }
  size_t line(size_t row) const { return rows_[row].line; }
  size_t width(size_t row) const {
    return (row + 1 < rows() ? rows_[row + 1].first_cell : ends_.size()) - rows_[row].first_cell;
  }
  // Empty past the end of its row.
  absl::string_view cell(size_t row, size_t column) const {
    if (column >= width(row)) return "";
    const size_t index = rows_[row].first_cell + column;
    const uint32_t begin = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + begin, ends_[index] - begin};
  }
  bool typed(size_t row, size_t column) const {
    return column < width(row) && typed_[rows_[row].first_cell + column];
  }
  // The value of a cell from AddFormattedNumber().
  std::optional<double> formatted_number(size_t row, size_t column) const;

 private:
  struct Row {
    size_t first_cell;
    size_t line;
  };
  std::string text_;
  std::vector<uint32_t> ends_;
  std::vector<bool> typed_;
  std::vector<std::pair<size_t, double>> formatted_;  // By the cell's index, in order.
  std::vector<Row> rows_;
};

// Cells of a sheet. Rows are lines, as in Grid::line(); columns count from 0. All are inclusive.
struct CellRange {
  size_t top = 0;
  size_t left = 0;
  size_t bottom = 0;
  size_t right = 0;
};

// The table found in a grid: its header, and the rows that hold data.
struct Table {
  Grid grid;
  std::vector<std::string> header;
  // Other names of columns, from a header of several rows.
  std::vector<std::pair<std::string, size_t>> aliases;
  std::vector<size_t> data_rows;  // Into `grid`.
  char decimal_hint = 0;          // The mark that the format suggests, or 0.
  const char* row_word = "line";  // What the format calls the place of a row.
  Warnings notes;
  // By row of `grid`: why it cannot be used, and its number of cells if that is why. Once rows have
  // been chosen, those of them that are here leave the table for `problems`.
  std::map<size_t, std::pair<Warning, size_t>> faults;
  Problems problems;

  // Of a sheet: its merged cells, and the line and column of each formula that was never
  // calculated.
  std::vector<CellRange> merged;
  std::vector<std::pair<size_t, size_t>> uncalculated;

  // Of a map file: the first two columns are then each feature's position.
  bool features = false;
  std::vector<Shape> shapes;  // For each row of `grid`, if they are polygons.

  // A second table, whose columns follow this one's own, and its row for each of this one's.
  std::shared_ptr<const Table> joined;
  std::vector<size_t> joined_rows;

  bool has_lines() const { return absl::string_view(row_word) == "line"; }
  size_t rows() const { return data_rows.size(); }
  size_t own_columns() const { return header.size() - (joined ? joined->header.size() : 0); }
  size_t line(size_t row) const { return grid.line(data_rows[row]); }
  // Empty where the cell is a spreadsheet's error, such as #N/A.
  absl::string_view cell(size_t row, size_t column) const {
    const absl::string_view text = written(row, column);
    return IsErrorValue(text) ? "" : text;
  }
  // The cell as the file has it, errors included.
  absl::string_view written(size_t row, size_t column) const {
    return column < own_columns() ? grid.cell(data_rows[row], column)
                                  : joined->written(joined_rows[row], column - own_columns());
  }
  std::optional<double> formatted_number(size_t row, size_t column) const {
    return column < own_columns()
               ? grid.formatted_number(data_rows[row], column)
               : joined->formatted_number(joined_rows[row], column - own_columns());
  }
  bool typed(size_t row, size_t column) const {
    return column < own_columns() ? grid.typed(data_rows[row], column)
                                  : joined->typed(joined_rows[row], column - own_columns());
  }
  // "line 7", or "the second file's row 7".
  RowPlace PlaceOf(size_t row, size_t column = 0) const;
};

}  // namespace caravan
