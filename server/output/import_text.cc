#include "server/output/import_text.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/support/text.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

constexpr size_t kImportLinesShown = 30;

std::string RowNotesText(absl::string_view heading, const std::vector<RowNote>& rows) {
  if (rows.empty()) return "";
  std::string text = absl::StrCat("\n", heading, ", ", Counted(std::ssize(rows), "row"), ":\n");
  for (size_t i = 0; i < std::min(rows.size(), kImportLinesShown); ++i)
    absl::StrAppend(&text, "  line ", rows[i].line, ", ", rows[i].subject, ": ", rows[i].why, "\n");
  return rows.size() > kImportLinesShown ? text + "  --json lists them all.\n" : text;
}

// Words that were taken as they stand need no check.
std::string ReadingsText(const std::vector<ImportValue>& values) {
  std::vector<std::vector<std::string>> rows = {
      {"Column", "The file says", "Rows", "Taken to mean"}};
  for (const ImportValue& value : values) {
    if (value.means == value.value || rows.size() > kImportLinesShown) continue;
    rows.push_back({value.field, value.value, Grouped(static_cast<double>(value.count)),
                    value.means == "" ? "none" : value.means.value_or("NOT KNOWN")});
  }
  return rows.size() == 1 ? "" : AlignedText(rows, "llrl") + "\n";
}

}  // namespace

std::string ImportText(const ImportReport& report) {
  const auto count = [](uint64_t number) { return Grouped(static_cast<double>(number)); };
  return absl::StrCat(
      "Columns: ", absl::StrJoin(report.columns, ", ", absl::PairFormatter(" = ")), ".\n",
      ReadingsText(report.values), report.applied ? "Imported " : "Preview of ",
      Counted(static_cast<int64_t>(report.rows), "row"), " of ", report.kind, ": ",
      count(report.added), " added, ", count(report.updated), " updated, ", count(report.unchanged),
      " with nothing new",
      report.ignored > 0 ? ", " + count(report.ignored) + " with no result to use" : "",
      ".\nStops ended: ", count(report.closed), ". Still open: ", count(report.left_open), ".\n",
      RowNotesText("Not used, since the survey differs (--replace uses the file's values)",
                   report.differing),
      RowNotesText(report.applied ? "Skipped" : "Faulty", report.faulty));
}

}  // namespace caravan
