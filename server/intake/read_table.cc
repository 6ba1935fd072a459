#include "server/intake/read_table.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/intake/decoding.h"
#include "server/intake/delimited.h"
#include "server/intake/find_table.h"
#include "server/intake/geojson.h"
#include "server/intake/gis/gis_file.h"
#include "server/intake/messages.h"
#include "server/intake/rejected_rows.h"
#include "server/intake/row_filter.h"
#include "server/intake/text_folding.h"
#include "server/intake/workbook.h"

namespace caravan {
namespace {

absl::StatusOr<Table> FromText(std::string bytes, const ReadOptions& options) {
  Table table;
  ASSIGN_OR_RETURN(bytes, DecodeText(std::move(bytes), options.encoding, table.notes));
  if (absl::StartsWith(absl::StripLeadingAsciiWhitespace(bytes), "{")) {
    RETURN_IF_ERROR(ReadGeoJson(bytes, table));
    return table;
  }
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

// Unless one is named, it takes the only sheet with a table. One column alone may be a cover note,
// and counts only where no sheet has more.
absl::StatusOr<Table> ChooseSheet(Workbook& book, const std::string& wanted) {
  std::vector<std::string> names;
  std::vector<std::string> fitting;
  Table best;
  for (const Workbook::Sheet& sheet : book.sheets()) {
    names.push_back("\"" + sheet.name + "\"");
    if (wanted.empty() ? sheet.hidden : FoldCase(sheet.name) != FoldCase(wanted)) continue;
    Table table;
    RETURN_IF_ERROR(book.Read(sheet, table));
    const absl::Status found = FindTable(table);
    if (!found.ok() && (!wanted.empty() || book.sheets().size() == 1)) {
      RETURN_IF_ERROR(CheckFormulas(table));
      return found;
    }
    const auto wide = [](const Table& one) {
      return std::ssize(one.header) - std::count(one.header.begin(), one.header.end(), "") > 1;
    };
    if (!found.ok() || (wide(best) && !wide(table))) continue;
    if (wide(table) && !wide(best)) fitting.clear();
    fitting.push_back(names.back());
    best = std::move(table);
  }
  if (fitting.size() == 1) {
    if (names.size() > 1 && wanted.empty())
      best.notes.push_back({&messages::kSheetChosen, {{"sheet", fitting[0]}}});
    return best;
  }
  const std::string listed = absl::StrJoin(fitting.empty() ? names : fitting, ", ").substr(0, 2000);
  if (!wanted.empty())
    return MakeError(messages::kUnknownSheet, {{"sheet", wanted}, {"sheets", listed}});
  if (fitting.empty()) return MakeError(messages::kNoSheetWithTable, {{"sheets", listed}});
  return MakeError(messages::kWhichSheet, {{"sheets", listed}});
}

absl::StatusOr<Table> FromWorkbook(absl::string_view bytes, const std::string& wanted) {
  ASSIGN_OR_RETURN(Workbook book, Workbook::Open(bytes));
  ASSIGN_OR_RETURN(Table table, ChooseSheet(book, wanted));
  RETURN_IF_ERROR(CheckFormulas(table));
  SheetTables sheets;
  for (size_t i = 0; NeedsParentRows(table) && i < book.sheets().size(); ++i) {
    Table other;
    RETURN_IF_ERROR(book.Read(book.sheets()[i], other));
    if (FindTable(other).ok()) sheets.emplace_back(book.sheets()[i].name, std::move(other));
  }
  RETURN_IF_ERROR(LeaveOutRejected(table, sheets));
  return table;
}

}  // namespace

absl::StatusOr<Table> ReadTableAsItIs(std::string bytes, const ReadOptions& options) {
  if (absl::StartsWith(bytes, "\xD0\xCF\x11\xE0")) return MakeError(messages::kOldWorkbook);
  if (IsGisFile(bytes)) return ReadGisFile(std::move(bytes), options);
  if (absl::StartsWith(bytes, "PK\3\4")) return FromWorkbook(bytes, options.sheet);
  ASSIGN_OR_RETURN(Table table, FromText(std::move(bytes), options));
  RETURN_IF_ERROR(LeaveOutRejected(table, {}));
  return table;
}

absl::StatusOr<Table> ReadTable(std::string bytes, const ReadOptions& options) {
  ASSIGN_OR_RETURN(Table table, ReadTableAsItIs(std::move(bytes), options));
  RETURN_IF_ERROR(KeepRowsWhere(options.where, {&table}));
  RETURN_IF_ERROR(table.problems.ToStatus());
  if (options.notes != nullptr)
    options.notes->insert(options.notes->end(), table.notes.begin(), table.notes.end());
  return table;
}

}  // namespace caravan
