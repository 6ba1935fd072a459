// A grid of text cells, as any file format gives it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace caravan {

// Rows may differ in length. Cells lie end to end, so a million rows take little more than their
// text.
class Grid {
 public:
  // `line` is where a person finds the row in the file.
  void StartRow(size_t line) { rows_.push_back({ends_.size(), line}); }
  void AddCell(absl::string_view text) {
    text_.append(text.data(), text.size());
    ends_.push_back(static_cast<uint32_t>(text_.size()));
  }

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

 private:
  struct Row {
    size_t first_cell;
    size_t line;
  };
  std::string text_;
  std::vector<uint32_t> ends_;
  std::vector<Row> rows_;
};

// The table found in a grid: its header, and the rows that hold data.
struct Table {
  Grid grid;
  std::vector<std::string> header;
  std::vector<size_t> data_rows;  // Into `grid`.
  char decimal_hint = 0;          // The mark that the format suggests, or 0.
  std::vector<std::string> notes;

  size_t rows() const { return data_rows.size(); }
  size_t line(size_t row) const { return grid.line(data_rows[row]); }
  absl::string_view cell(size_t row, size_t column) const {
    return grid.cell(data_rows[row], column);
  }
};

}  // namespace caravan
