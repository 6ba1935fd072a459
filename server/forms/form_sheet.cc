#include "server/forms/form_sheet.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/forms/messages.h"
#include "server/intake/workbook.h"

namespace caravan {
namespace {

using FormColumn = std::pair<std::string, std::string>;  // Its standard name, and its language.

RowPlace PlaceIn(const std::string& sheet, size_t line) {
  for (const char* word : {"survey row", "choices row", "settings row"}) {
    if (absl::StartsWith(word, sheet)) return {word, line};
  }
  return {"entities row", line};
}

std::string StandardName(const std::string& sheet, const std::string& name) {
  static const std::map<std::string, std::string> kNames = {
      {"survey command", "type"},
      {"survey tag", "name"},
      {"survey value", "name"},
      {"survey caption", "label"},
      {"survey relevant", "bind:relevant"},
      {"survey relevance", "bind:relevant"},
      {"survey required", "bind:required"},
      {"survey read_only", "bind:readonly"},
      {"survey readonly", "bind:readonly"},
      {"survey constraint", "bind:constraint"},
      {"survey calculation", "bind:calculate"},
      {"survey calculate", "bind:calculate"},
      {"survey constraint_message", "bind:jr:constraintMsg"},
      {"survey constraining_message", "bind:jr:constraintMsg"},
      {"survey required_message", "bind:jr:requiredMsg"},
      {"survey requiredmsg", "bind:jr:requiredMsg"},
      {"survey private", "bind:private"},
      {"survey feeds", "bind:feeds"},
      {"survey appearance", "body:appearance"},
      {"survey rows", "body:rows"},
      {"survey count", "repeat_count"},
      {"survey jr:count", "repeat_count"},
      {"survey control", "body"},
      {"choices caption", "label"},
      {"choices value", "name"},
      {"settings title", "form_title"},
      {"settings set_form_title", "form_title"},
      {"settings id_string", "form_id"},
      {"settings set_form_id", "form_id"}};
  if (name == "image" || name == "big-image" || name == "audio" || name == "video")
    return "media:" + name;
  const auto found = kNames.find(absl::StrCat(sheet, " ", name));
  return found == kNames.end() ? name : found->second;
}

// Old forms write label:English where new ones write label::English.
FormColumn ParseHeader(const std::string& sheet, absl::string_view header) {
  std::vector<std::string> parts;
  for (const absl::string_view part :
       absl::StrSplit(header, absl::StrContains(header, "::") ? "::" : ":")) {
    if (!parts.empty() && parts.back() == "jr") {
      absl::StrAppend(&parts.back(), ":", absl::StripAsciiWhitespace(part));
    } else {
      parts.emplace_back(absl::StripAsciiWhitespace(part));
    }
  }
  std::string name =
      StandardName(sheet, absl::StrReplaceAll(absl::AsciiStrToLower(parts[0]), {{" ", "_"}}));
  // A filter names the further columns of the choices as they are written.
  if (sheet == "choices" && name != "list_name" && name != "name" && name != "label" &&
      !name.starts_with("media"))
    return {std::string(header), ""};
  auto rest = parts.begin() + 1;
  if (rest != parts.end() && (name == "bind" || name == "body" || name == "instance" ||
                              name == "media" || name == "attribute"))
    absl::StrAppend(&name, ":", *rest++);
  return {name == "attribute:subject" ? "subject" : name, absl::StrJoin(rest, parts.end(), ":")};
}

bool IsTranslatable(const std::string& column) {
  return column == "label" || column == "hint" || column == "guidance_hint" ||
         column.ends_with("Msg") || column.starts_with("media:");
}

std::vector<FormColumn> ReadHeader(const std::string& sheet, const Grid& grid, FormSheets& sheets,
                                   FormFindings& findings) {
  std::vector<FormColumn> columns;
  for (size_t c = 0; c < grid.width(0); ++c) {
    FormColumn column = ParseHeader(sheet, grid.cell(0, c));
    if (!column.second.empty() && !IsTranslatable(column.first))
      column = {std::string(grid.cell(0, c)), ""};
    if (!column.first.empty() && std::count(columns.begin(), columns.end(), column) > 0) {
      findings.faults.Add(Warning{&messages::kFormColumnsAlike}, PlaceIn(sheet, grid.line(0)),
                          grid.cell(0, c));
    }
    std::vector<std::string>& languages = sheets.languages;
    if (!column.second.empty() &&
        std::count(languages.begin(), languages.end(), column.second) == 0)
      languages.push_back(column.second);
    columns.push_back(std::move(column));
  }
  return columns;
}

absl::StatusOr<std::vector<FormRow>> ReadRows(const std::string& sheet, const Table& table,
                                              FormSheets& sheets, FormFindings& findings) {
  const Grid& grid = table.grid;
  std::vector<FormRow> rows;
  if (grid.rows() == 0) return rows;
  size_t cells = 0;
  for (size_t r = 0; r < grid.rows(); ++r) cells += grid.width(r);
  if (grid.rows() > kMaxFormRows + 1 || cells > kMaxFormCells) {
    return MakeError(messages::kFormSheetTooLarge,
                     {{"sheet", sheet}, {"rows", kMaxFormRows}, {"cells", kMaxFormCells}});
  }
  for (const auto& [line, column] : table.uncalculated) {
    findings.faults.Add(Warning{&messages::kFormFormulaUncalculated}, PlaceIn(sheet, line),
                        grid.cell(0, column));
  }
  const std::vector<FormColumn> columns = ReadHeader(sheet, grid, sheets, findings);
  for (size_t r = 1; r < grid.rows(); ++r) {
    FormRow& row = rows.emplace_back(FormRow{PlaceIn(sheet, grid.line(r))});
    for (size_t c = 0; c < grid.width(r); ++c) {
      std::string text(grid.cell(r, c));
      if (text.empty()) continue;
      if (c >= columns.size() || columns[c].first.empty()) {
        findings.notes.Add(Warning{&messages::kFormCellUnheaded}, row.place, "");
      } else if (IsErrorValue(text) || !IsUtf8(text)) {
        findings.faults.Add(Warning{&messages::kFormCellError}, row.place, grid.cell(0, c));
      } else {
        // XML has no way to write the other control characters.
        std::replace_if(
            text.begin(), text.end(),
            [](char byte) { return byte != '\n' && absl::ascii_iscntrl(byte); }, ' ');
        row.cells[columns[c].first][columns[c].second] = std::move(text);
      }
    }
    if (row.cells.empty()) rows.pop_back();
  }
  return rows;
}

}  // namespace

const Translations& FormRow::In(const std::string& column) const {
  static const Translations kNone;
  const auto found = cells.find(column);
  return found == cells.end() ? kNone : found->second;
}

const std::string& FormRow::operator[](const std::string& column) const {
  static const std::string kEmpty;
  return In(column).empty() ? kEmpty : In(column).begin()->second;
}

std::optional<bool> YesOrNo(absl::string_view text) {
  const std::string word = absl::AsciiStrToLower(text);
  if (word == "yes" || word == "true" || word == "true()") return true;
  if (word == "no" || word == "false" || word == "false()") return false;
  return std::nullopt;
}

absl::StatusOr<FormSheets> ReadFormSheets(absl::string_view workbook, FormFindings& findings) {
  ASSIGN_OR_RETURN(Workbook book, Workbook::Open(workbook));
  FormSheets sheets;
  std::set<std::string> seen;
  for (const Workbook::Sheet& sheet : book.sheets()) {
    const std::string name = book.sheets().size() == 1
                                 ? "survey"
                                 : absl::AsciiStrToLower(absl::StripAsciiWhitespace(sheet.name));
    if (name != "survey" && name != "choices" && name != "settings" && name != "entities") {
      findings.notes.Add(Warning{&messages::kFormSheetUnread, {{"sheet", sheet.name}}});
      continue;
    }
    if (!seen.insert(name).second) return MakeError(messages::kFormSheetsAlike, {{"sheet", name}});
    Table table;
    RETURN_IF_ERROR(At(absl::StrCat("the ", name, " sheet"), book.Read(sheet, table)));
    ASSIGN_OR_RETURN(std::vector<FormRow> rows, ReadRows(name, table, sheets, findings));
    if (rows.empty()) continue;
    if (name == "entities") {
      findings.faults.Add(Warning{&messages::kFormEntities}, rows[0].place, "");
    } else if (name == "settings") {
      if (rows.size() > 1)
        findings.notes.Add(Warning{&messages::kFormSettingsRows}, rows[1].place, "");
      sheets.settings = std::move(rows[0]);
    } else {
      (name == "survey" ? sheets.survey : sheets.choices) = std::move(rows);
    }
  }
  if (std::none_of(sheets.survey.begin(), sheets.survey.end(),
                   [](const FormRow& row) { return !row["type"].empty(); }))
    return MakeError(messages::kNotXlsform);
  if (sheets.languages.size() > kMaxLanguages)
    return MakeError(messages::kFormLanguages, {{"most", kMaxLanguages}});
  return sheets;
}

}  // namespace caravan
