#include "server/output/formats.h"

#include <readstat.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <sstream>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/numbers.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/output/codebook.h"
#include "server/output/messages.h"

namespace caravan {
namespace {

std::optional<double> NumberIn(const Cell& cell) {
  if (const auto* flag = std::get_if<bool>(&cell)) return *flag ? 1 : 0;
  if (const auto* count = std::get_if<int64_t>(&cell)) return static_cast<double>(*count);
  const auto* number = std::get_if<double>(&cell);
  return number == nullptr ? std::nullopt : std::optional(*number);
}

const char* TextIn(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  return text == nullptr ? "" : text->c_str();
}

// Stata and SPSS limit the length of labels. It cuts no character in two.
std::string CutToBytes(const std::string& text, size_t most) {
  while (most < text.size() && (text[most] & 0xC0) == 0x80) --most;
  return text.substr(0, most);
}

lxw_error AddWorksheet(lxw_workbook* book, const char* name, const Sheet& sheet) {
  lxw_worksheet* page = workbook_add_worksheet(book, name);
  if (page == nullptr) return LXW_ERROR_CREATING_TMPFILE;
  worksheet_freeze_panes(page, 1, 0);
  worksheet_set_column(page, 0, static_cast<lxw_col_t>(sheet.columns.size() - 1), 16, nullptr);
  lxw_error error = LXW_NO_ERROR;
  lxw_row_t row = 0;
  const auto write = [&](const Cells& cells) {
    for (lxw_col_t column = 0; column < cells.size() && error == LXW_NO_ERROR; ++column) {
      const std::optional<double> number = NumberIn(cells[column]);
      error = number ? worksheet_write_number(page, row, column, *number, nullptr)
                     : worksheet_write_string(page, row, column, TextIn(cells[column]), nullptr);
    }
    ++row;
  };
  write(Cells(sheet.columns.begin(), sheet.columns.end()));
  sheet.for_each_row(write);
  return error;
}

absl::StatusOr<std::string> EncodeXlsx(const Sheet& sheet) {
  return ViaTemporaryFile([&](const std::string& path) -> absl::Status {
    lxw_workbook_options options = {};
    options.constant_memory = LXW_TRUE;
    lxw_workbook* book = workbook_new_opt(path.c_str(), &options);
    if (book == nullptr) return MakeError(messages::kNoMemoryForWorkbook);
    for (const lxw_error error :
         {AddWorksheet(book, "Data", sheet), AddWorksheet(book, "Codebook", CodebookOf(sheet)),
          workbook_close(book)}) {
      if (error != LXW_NO_ERROR)
        return MakeError(messages::kTooLargeForWorkbook, {{"detail", lxw_strerror(error)}});
    }
    return absl::OkStatus();
  });
}

absl::StatusOr<std::string> EncodeGeoJson(const Sheet& sheet) {
  const auto column = [&](const char* name) -> size_t {
    return std::find(sheet.columns.begin(), sheet.columns.end(), name) - sheet.columns.begin();
  };
  const size_t lat = column("lat");
  const size_t lon = column("lon");
  if (std::max(lat, lon) == sheet.columns.size()) return MakeError(messages::kNoCoordinates);
  Json features = Json::array();
  sheet.for_each_row([&](const Cells& cells) {
    const std::optional<double> x = NumberIn(cells[lon]);
    const std::optional<double> y = NumberIn(cells[lat]);
    const Json point = x && y ? Json{{"type", "Point"}, {"coordinates", {*x, *y}}} : Json();
    features.push_back(
        {{"type", "Feature"}, {"geometry", point}, {"properties", RowJson(sheet, cells)}});
  });
  return JsonText({{"type", "FeatureCollection"},
                   {"codebook", SheetJson(CodebookOf(sheet))},
                   {"features", std::move(features)}}) +
         "\n";
}

absl::StatusOr<std::string> EncodeForStatistics(const Sheet& sheet, bool stata) {
  std::vector<size_t> widths(sheet.columns.size(), 1);
  int64_t rows = 0;
  sheet.for_each_row([&](const Cells& cells) {
    ++rows;
    for (size_t i = 0; i < cells.size(); ++i)
      widths[i] = std::max(widths[i], std::strlen(TextIn(cells[i])));
  });
  std::string bytes;
  readstat_writer_t* writer = readstat_writer_init();
  const absl::Cleanup freer = [writer] { readstat_writer_free(writer); };
  readstat_set_data_writer(writer, [](const void* data, size_t size, void* out) {
    static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
    return static_cast<ssize_t>(size);
  });
  std::vector<readstat_variable_t*> variables;
  for (size_t i = 0; i < widths.size(); ++i) {
    const ColumnMeaning meaning = MeaningIn(sheet, sheet.columns[i]);
    variables.push_back(readstat_add_variable(
        writer, sheet.columns[i].c_str(),
        meaning.text ? READSTAT_TYPE_STRING : READSTAT_TYPE_DOUBLE, meaning.text ? widths[i] : 0));
    readstat_variable_set_label(variables.back(), CutToBytes(meaning.label, 80).c_str());
    if (meaning.text || meaning.choices.empty()) continue;
    readstat_label_set_t* labels = readstat_add_label_set(
        writer, stata ? READSTAT_TYPE_INT32 : READSTAT_TYPE_DOUBLE, sheet.columns[i].c_str());
    for (const auto& [value, label] : meaning.choices) {
      int32_t code = 0;
      if (!absl::SimpleAtoi(value, &code)) continue;
      const std::string text = CutToBytes(label, 120);
      if (stata) readstat_label_int32_value(labels, code, text.c_str());
      if (!stata) readstat_label_double_value(labels, code, text.c_str());
    }
    readstat_variable_set_label_set(variables.back(), labels);
  }
  if (stata) readstat_writer_set_file_format_version(writer, 118);  // The first with UTF-8.
  if (!stata) readstat_writer_set_compression(writer, READSTAT_COMPRESS_ROWS);
  readstat_error_t error =
      (stata ? readstat_begin_writing_dta : readstat_begin_writing_sav)(writer, &bytes, rows);
  const auto then = [&](auto step) {
    if (error == READSTAT_OK) error = step();
  };
  sheet.for_each_row([&](const Cells& cells) {
    then([&] { return readstat_begin_row(writer); });
    for (size_t i = 0; i < cells.size(); ++i) {
      then([&] {
        if (variables[i]->type == READSTAT_TYPE_STRING)
          return readstat_insert_string_value(writer, variables[i], TextIn(cells[i]));
        const std::optional<double> number = NumberIn(cells[i]);
        return number ? readstat_insert_double_value(writer, variables[i], *number)
                      : readstat_insert_missing_value(writer, variables[i]);
      });
    }
    then([&] { return readstat_end_row(writer); });
  });
  then([&] { return readstat_end_writing(writer); });
  if (error != READSTAT_OK)
    return MakeError(messages::kTooLargeForFormat, {{"detail", readstat_error_message(error)}});
  return bytes;
}

}  // namespace

absl::StatusOr<std::string> Encode(const Sheet& sheet, absl::string_view format) {
  if (format == "xlsx") return EncodeXlsx(sheet);
  if (format == "geojson") return EncodeGeoJson(sheet);
  if (format == "dta" || format == "sav") return EncodeForStatistics(sheet, format == "dta");
  if (format != "csv") return MakeError(messages::kUnknownFormat);
  std::ostringstream csv;
  WriteCsv(sheet, csv);
  return std::move(csv).str();
}

}  // namespace caravan
