#include "server/intake/sheet_reader.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "engine/support/status.h"
#include "server/intake/delimited.h"
#include "server/intake/messages.h"
#include "server/intake/workbook_text.h"

namespace caravan {
namespace {

// "C7" is column 3 of row 7. A part that is absent is 0.
std::pair<size_t, size_t> ColumnAndRow(absl::string_view reference) {
  size_t column = 0;
  for (; !reference.empty() && absl::ascii_isalpha(reference[0]); reference.remove_prefix(1))
    column = std::min(26 * column + absl::ascii_toupper(reference[0]) - 'A' + 1, kMaxColumns + 1);
  uint32_t row = 0;
  return {column, absl::SimpleAtoi(reference, &row) ? row : 0};
}

// A cell that is merged downwards, as a district's often is, holds for each of its rows. A number
// is not copied, since it may be their sum, and nor is a heading, whose row has no number.
absl::Status FillMergedCells(Table& table) {
  std::map<std::pair<size_t, size_t>, size_t> bottoms;  // By column and top line.
  for (const CellRange& range : table.merged) {
    if (range.left == range.right && range.bottom > range.top)
      bottoms[{range.left, range.top}] = range.bottom;
  }
  if (bottoms.empty()) return absl::OkStatus();
  const Grid read = std::exchange(table.grid, {});
  std::map<size_t, std::pair<size_t, size_t>> open;  // By column: the top row, and the last line.
  for (size_t row = 0; row < read.rows(); ++row) {
    std::erase_if(open, [&](const auto& one) { return one.second.second < read.line(row); });
    table.grid.StartRow(read.line(row));
    bool has_number = false;
    for (size_t column = 0; column < read.width(row); ++column)
      has_number |= read.typed(row, column);
    const size_t width = std::max(read.width(row), open.empty() ? 0 : open.rbegin()->first + 1);
    for (size_t column = 0; column < width; ++column) {
      if (const auto found = bottoms.find({column, read.line(row)});
          found != bottoms.end() && has_number && !read.typed(row, column))
        open[column] = {row, found->second};
      const size_t from = open.contains(column) ? open[column].first : row;
      if (const std::optional<double> value = read.formatted_number(from, column)) {
        table.grid.AddFormattedNumber(read.cell(from, column), *value);
      } else {
        table.grid.AddCell(read.cell(from, column), read.typed(from, column));
      }
      RETURN_IF_ERROR(table.grid.CheckSize());
    }
  }
  return absl::OkStatus();
}

class SheetReader {
 public:
  SheetReader(const SharedParts* shared, Table* table) : shared_(*shared), table_(*table) {}

  absl::Status Start(const XmlElement& element) {
    inline_.Start(element);
    if (element.name == "row") {
      row_ = element.Index("r", row_ + 1);
      column_ = filled_ = 0;
      hidden_ = element.IsOn("hidden");
    } else if (element.name == "c") {
      const size_t column = ColumnAndRow(element["r"]).first;
      column_ = column > 0 ? column : column_ + 1;
      cell_ = {std::string(element["t"]), element.Index("s", 0)};
    } else if (element.name == "mergeCell") {
      const absl::string_view range = element["ref"];
      const auto [left, top] = ColumnAndRow(range.substr(0, range.find(':')));
      const auto [right, bottom] = ColumnAndRow(range.substr(range.find(':') + 1));
      if (left > 0 && right >= left) table_.merged.push_back({top, left - 1, bottom, right - 1});
    }
    return absl::OkStatus();
  }

  absl::Status End(absl::string_view name, absl::string_view text) {
    inline_.End(name, text);
    if (name == "is") cell_.text = inline_.Take();
    if (name == "f") cell_.formula = true;
    if (name == "v") cell_.value = std::string(text);
    if (name != "c") return absl::OkStatus();
    if (cell_.formula && !cell_.text) NoteFormula();
    if (cell_.text && !cell_.text->empty()) return Put(*cell_.text, false);
    return cell_.value && !cell_.value->empty() ? PutValue(*cell_.value) : absl::OkStatus();
  }

  absl::Status Finish() {
    if (hidden_rows_ > 0) {
      table_.notes.push_back({&messages::kHiddenRows, {{"count", hidden_rows_}}});
    }
    for (const auto& [line, column] : placeholders_) {
      if (!calculated_columns_.contains(column)) table_.uncalculated.emplace_back(line, column);
    }
    return FillMergedCells(table_);
  }

 private:
  struct StoredCell {
    std::string type;
    size_t style = 0;
    bool formula = false;
    std::optional<std::string> value = {};
    std::optional<std::string> text = {};  // Inline.
  };

  // A formula for text may give an empty one. A saved 0 is a true value if another formula in its
  // column has some other.
  void NoteFormula() {
    if (!cell_.value || (cell_.value->empty() && cell_.type != "str")) {
      table_.uncalculated.emplace_back(row_, column_ - 1);
    } else if (cell_.type == "s" || cell_.value->find_first_not_of("0.") != std::string::npos) {
      if (cell_.type != "e") calculated_columns_.insert(column_ - 1);
    } else if (shared_.calculate_on_load) {
      placeholders_.emplace_back(row_, column_ - 1);
    }
  }

  absl::Status PutValue(absl::string_view text) {
    const std::string& type = cell_.type;
    if (type == "s") {
      uint32_t index = 0;
      if (!absl::SimpleAtoi(text, &index) || index >= shared_.strings.rows())
        return MakeError(messages::kDamagedRow, {{"row", row_}});
      return Put(shared_.strings.cell(index, 0), false);
    }
    if (type == "b") return Put(text == "1" || text == "true" ? "TRUE" : "FALSE", false);
    if (type == "d") return Put(text.substr(0, 10), false);
    if (type == "e") return Put(IsErrorValue(text) ? text : "#N/A", false);
    double value = 0;
    if ((!type.empty() && type != "n") || !absl::SimpleAtod(text, &value) || !std::isfinite(value))
      return Put(WithoutEscapes(text), false);
    const CellFormat general;
    const CellFormat& format =
        cell_.style < shared_.formats.size() ? shared_.formats[cell_.style] : general;
    if (const std::optional<std::string> code = CodeText(value, format))
      return Put(*code, true, value);
    return Put(CellText(value, format, shared_.from_1904), !format.date);
  }

  absl::Status Put(absl::string_view text, bool typed, std::optional<double> formatted = {}) {
    if (Trimmed(text).empty()) return absl::OkStatus();
    if (column_ > kMaxColumns)
      return MakeError(messages::kRowTooWide, {{"row", row_}, {"most", kMaxColumns}});
    if (column_ <= filled_) return MakeError(messages::kDamagedRow, {{"row", row_}});
    if (filled_ == 0) {
      table_.grid.StartRow(row_);
      hidden_rows_ += hidden_ ? 1 : 0;
    }
    while (++filled_ < column_) table_.grid.AddCell("");
    if (formatted) {
      table_.grid.AddFormattedNumber(Trimmed(text), *formatted);
    } else {
      table_.grid.AddCell(Trimmed(text), typed);
    }
    return table_.grid.CheckSize();
  }

  const SharedParts& shared_;
  Table& table_;
  RichText inline_;
  StoredCell cell_;
  size_t row_ = 0;  // These count from 1.
  size_t column_ = 0;
  size_t filled_ = 0;
  bool hidden_ = false;
  int64_t hidden_rows_ = 0;
  std::vector<std::pair<size_t, size_t>> placeholders_;  // As in Table::uncalculated.
  std::set<size_t> calculated_columns_;
};

}  // namespace

absl::Status ReadSheet(ZippedXml& parts, const std::string& part, const SharedParts& shared,
                       Table& table) {
  table.row_word = "row";
  SheetReader reader(&shared, &table);
  RETURN_IF_ERROR(parts.Read(
      part,
      {[&](const XmlElement& element) { return reader.Start(element); },
       [&](absl::string_view name, absl::string_view text) { return reader.End(name, text); }}));
  return reader.Finish();
}

absl::Status CheckFormulas(Table& table) {
  if (table.uncalculated.empty()) return absl::OkStatus();
  std::set<size_t> other_lines;  // Of titles, the header, totals and notes.
  for (size_t row = 0; row < table.grid.rows(); ++row) {
    if (!std::binary_search(table.data_rows.begin(), table.data_rows.end(), row))
      other_lines.insert(table.grid.line(row));
  }
  Problems problems;
  for (const auto& [line, column] : table.uncalculated) {
    if (table.header.empty()) return MakeError(messages::kUncalculatedWorkbook);
    if (column >= table.header.size() || table.header[column].empty() ||
        line < table.grid.line(0) || other_lines.contains(line))
      continue;
    problems.Add({&messages::kUncalculatedColumn, {{"column", table.header[column]}}},
                 {"row", line}, "");
  }
  RETURN_IF_ERROR(problems.ToStatus());
  table.notes.push_back({&messages::kUncalculatedOutside, {{"count", table.uncalculated.size()}}});
  return absl::OkStatus();
}

}  // namespace caravan
