#include "server/intake/workbook.h"

#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/intake/delimited.h"

namespace caravan {
namespace {

bool IsOn(absl::string_view flag) { return flag == "1" || flag == "true"; }

size_t IndexIn(absl::string_view digits, size_t otherwise) {
  uint32_t index = 0;
  return absl::SimpleAtoi(digits, &index) ? index : otherwise;
}

// "C7" is column 3 of row 7. A part that is absent is 0.
std::pair<size_t, size_t> ColumnAndRow(absl::string_view reference) {
  size_t column = 0;
  for (; !reference.empty() && absl::ascii_isupper(reference[0]); reference.remove_prefix(1))
    column = std::min(26 * column + reference[0] - 'A' + 1, kMaxColumns + 1);
  return {column, IndexIn(reference, 0)};
}

// The runs of one text, without the phonetic guides that Japanese ones carry.
struct RichText {
  std::string text;
  bool phonetic = false;

  void Start(const XmlElement& element) { phonetic |= element.name == "rPh"; }
  void End(absl::string_view name, absl::string_view content) {
    if (name == "rPh") phonetic = false;
    if (name == "t" && !phonetic) text.append(content.data(), content.size());
  }
  std::string Take() {
    return absl::StrReplaceAll(std::exchange(text, ""), {{"_x000D_", "\r"}, {"_x005F_", "_"}});
  }
};

}  // namespace

class Workbook::SheetReader {
 public:
  SheetReader(const Workbook* book, Table* table) : book_(*book), table_(*table) {}

  absl::Status Start(const XmlElement& element) {
    inline_.Start(element);
    if (element.name == "row") {
      row_ = IndexIn(element["r"], row_ + 1);
      column_ = filled_ = 0;
      hidden_ = IsOn(element["hidden"]);
    } else if (element.name == "c") {
      const size_t column = ColumnAndRow(element["r"]).first;
      column_ = column > 0 ? column : column_ + 1;
      type_ = std::string(element["t"]);
      style_ = IndexIn(element["s"], 0);
    } else if (element.name == "mergeCell") {
      const absl::string_view range = element["ref"];
      const auto [column, top] = ColumnAndRow(range.substr(0, range.find(':')));
      const auto [right, bottom] = ColumnAndRow(range.substr(range.find(':') + 1));
      if (column == right && column > 0 && bottom > top) merged_[{column - 1, top}] = bottom;
    }
    return absl::OkStatus();
  }

  absl::Status End(absl::string_view name, absl::string_view text) {
    inline_.End(name, text);
    if (name == "is") return Put(inline_.Take(), false);
    if (name == "f") unsaved_ = type_ != "str";  // A formula for text may give an empty one.
    if (name == "v" && !text.empty()) unsaved_ = false;
    if (name == "c") unsaved_formulas_ += std::exchange(unsaved_, false) ? 1 : 0;
    if (name != "v" || text.empty()) return absl::OkStatus();
    if (type_ == "s") {
      const size_t index = IndexIn(text, SIZE_MAX);
      if (index >= book_.strings_.rows())
        return Invalid("row ", row_, " is damaged; save it again");
      return Put(book_.strings_.cell(index, 0), false);
    }
    if (type_ == "b") return Put(IsOn(text) ? "TRUE" : "FALSE", false);
    double value = 0;
    if ((!type_.empty() && type_ != "n") || !absl::SimpleAtod(text, &value) ||
        !std::isfinite(value))
      return Put(type_ == "d" ? text.substr(0, 10) : text, false);
    const CellFormat format =
        style_ < book_.formats_.size() ? book_.formats_[style_] : CellFormat();
    return Put(CellText(value, format, book_.from_1904_), !format.date);
  }

  // A cell that is merged downwards, as a district's often is, holds for each of its rows. A
  // number is not copied, since it may be their sum, and nor is a heading, whose row has no number.
  absl::Status Finish() {
    if (hidden_rows_ > 0) {
      table_.notes.push_back(Counted(hidden_rows_, "hidden row") +
                             " read like the rest; delete them, or choose rows with --where");
    }
    if (unsaved_formulas_ > 0) {
      table_.notes.push_back(
          Counted(unsaved_formulas_, "formula") +
          " with no saved value read as blank; open the workbook and save it again");
    }
    if (merged_.empty()) return absl::OkStatus();
    const Grid read = std::exchange(table_.grid, {});
    std::map<size_t, std::pair<size_t, size_t>> open;  // By column: the top row, and the last line.
    for (size_t row = 0; row < read.rows(); ++row) {
      std::erase_if(open, [&](const auto& one) { return one.second.second < read.line(row); });
      table_.grid.StartRow(read.line(row));
      bool has_number = false;
      for (size_t column = 0; column < read.width(row); ++column)
        has_number |= read.typed(row, column);
      const size_t width = std::max(read.width(row), open.empty() ? 0 : open.rbegin()->first + 1);
      for (size_t column = 0; column < width; ++column) {
        if (const auto found = merged_.find({column, read.line(row)});
            found != merged_.end() && has_number && !read.typed(row, column))
          open[column] = {row, found->second};
        const size_t from = open.contains(column) ? open[column].first : row;
        table_.grid.AddCell(read.cell(from, column), read.typed(from, column));
        RETURN_IF_ERROR(table_.grid.CheckSize());
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::Status Put(absl::string_view text, bool typed) {
    if (Trimmed(text).empty()) return absl::OkStatus();
    if (column_ > kMaxColumns)
      return Invalid("row ", row_, " has more than ", Grouped(kMaxColumns), " columns");
    if (column_ <= filled_) return Invalid("row ", row_, " is damaged; save it again");
    if (filled_ == 0) {
      table_.grid.StartRow(row_);
      hidden_rows_ += hidden_ ? 1 : 0;
    }
    while (++filled_ < column_) table_.grid.AddCell("");
    table_.grid.AddCell(Trimmed(text), typed);
    return table_.grid.CheckSize();
  }

  const Workbook& book_;
  Table& table_;
  RichText inline_;
  size_t row_ = 0;  // These count from 1.
  size_t column_ = 0;
  size_t filled_ = 0;
  std::string type_;
  size_t style_ = 0;
  bool hidden_ = false;
  int64_t hidden_rows_ = 0;
  bool unsaved_ = false;
  int64_t unsaved_formulas_ = 0;
  std::map<std::pair<size_t, size_t>, size_t>
      merged_;  // From a column and a top row to the bottom.
};

absl::StatusOr<Workbook> Workbook::Open(absl::string_view bytes) {
  ASSIGN_OR_RETURN(ZippedXml parts, ZippedXml::Open(bytes));
  if (!parts.Has("xl/workbook.xml")) {
    return Invalid(
        "this zip archive is not an xlsx workbook; unpack it, or save the table as xlsx or CSV");
  }
  Workbook book(std::move(parts));
  std::map<std::string, std::string> worksheets;
  std::string strings;
  std::string styles;
  RETURN_IF_ERROR(book.parts_.Read("xl/_rels/workbook.xml.rels", {[&](const XmlElement& element) {
                                     const absl::string_view target = element["Target"];
                                     const std::string part = absl::StartsWith(target, "/")
                                                                  ? std::string(target.substr(1))
                                                                  : absl::StrCat("xl/", target);
                                     if (absl::EndsWith(element["Type"], "/worksheet"))
                                       worksheets[std::string(element["Id"])] = part;
                                     if (absl::EndsWith(element["Type"], "/sharedStrings"))
                                       strings = part;
                                     if (absl::EndsWith(element["Type"], "/styles")) styles = part;
                                     return absl::OkStatus();
                                   }}));
  RETURN_IF_ERROR(book.parts_.Read("xl/workbook.xml", {[&](const XmlElement& element) {
                                     if (element.name == "workbookPr")
                                       book.from_1904_ |= IsOn(element["date1904"]);
                                     const auto part = worksheets.find(std::string(element["id"]));
                                     if (element.name == "sheet" && part != worksheets.end()) {
                                       book.sheets_.push_back(
                                           {std::string(element["name"]), part->second,
                                            absl::EndsWithIgnoreCase(element["state"], "hidden")});
                                     }
                                     return absl::OkStatus();
                                   }}));
  if (book.parts_.Has(strings)) RETURN_IF_ERROR(book.ReadStrings(strings));
  if (book.parts_.Has(styles)) RETURN_IF_ERROR(book.ReadFormats(styles));
  return book;
}

absl::Status Workbook::ReadStrings(const std::string& part) {
  RichText rich;
  return parts_.Read(part, {[&](const XmlElement& element) {
                              rich.Start(element);
                              return absl::OkStatus();
                            },
                            [&](absl::string_view name, absl::string_view text) {
                              rich.End(name, text);
                              if (name != "si") return absl::OkStatus();
                              strings_.StartRow(0);
                              strings_.AddCell(rich.Take());
                              return strings_.CheckSize();
                            }});
}

absl::Status Workbook::ReadFormats(const std::string& part) {
  std::map<size_t, CellFormat> custom;
  bool of_cells = false;  // Named styles, which come first, have the same elements.
  return parts_.Read(
      part, {[&](const XmlElement& element) {
        const size_t id = IndexIn(element["numFmtId"], 0);
        if (element.name == "numFmt" && !of_cells) custom[id] = FormatOf(0, element["formatCode"]);
        if (absl::EndsWith(element.name, "Xfs")) of_cells = element.name == "cellXfs";
        if (element.name == "xf" && of_cells)
          formats_.push_back(custom.contains(id) ? custom[id] : FormatOf(static_cast<int>(id), ""));
        return absl::OkStatus();
      }});
}

absl::Status Workbook::Read(const Sheet& sheet, Table& table) {
  table.row_word = "row";
  SheetReader reader(this, &table);
  RETURN_IF_ERROR(parts_.Read(
      sheet.part,
      {[&](const XmlElement& element) { return reader.Start(element); },
       [&](absl::string_view name, absl::string_view text) { return reader.End(name, text); }}));
  return reader.Finish();
}

}  // namespace caravan
