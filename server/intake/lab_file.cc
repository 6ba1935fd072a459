#include "server/intake/lab_file.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/intake/lab_columns.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"
#include "server/intake/record_blocks.h"

namespace caravan {
namespace {

constexpr size_t kMaxResultBytes = 300;  // Its words, its test's name and its run together.

absl::StatusOr<LabFile> ReadLabRows(const Table& table, const LabOptions& options) {
  ASSIGN_OR_RETURN(const LabColumns columns, ChooseLabColumns(table, options));
  LabFile file = {{}, {}, table.notes};
  file.notes.push_back(columns.Describe(table));
  file.of_rehearsal = std::count(table.header.begin(), table.header.end(), "rehearsal") > 0;
  std::vector<NumberColumn> numbers;
  for (const LabColumns::Column& column : {columns.positive, columns.examined, columns.pending}) {
    if (column && !columns.result) numbers.push_back({*column, false});
  }
  ASSIGN_OR_RETURN(const char decimal, FindDecimalMark(table, numbers, options.read));

  std::map<std::string, ResultValue> values;
  for (size_t at = 0; at < table.rows(); ++at) {
    const auto text = [&](LabColumns::Column column) {
      return column ? std::string(table.cell(at, *column)) : "";
    };
    LabRow& row = file.rows.emplace_back();
    row.line = table.line(at);
    const auto label = [&](LabColumns::Column column) {
      return IsMissingCode(text(column)) ? "" : text(column);
    };
    row.specimen = label(columns.specimen);
    row.person = label(columns.person);
    row.psu = label(columns.psu);
    const auto count = [&](LabColumns::Column column) -> std::optional<uint64_t> {
      if (!column || (column != columns.positive && text(column).empty())) return std::nullopt;
      const double value = NumberAt(table, at, *column, decimal).value_or(-1);
      if (value >= 0 && value <= kMaxPeople && value == std::floor(value))
        return static_cast<uint64_t>(value);
      row.fault = NoticeOf(Warning{
          &messages::kNotACount,
          {{"column", table.header[*column]}, {"text", std::string(table.written(at, *column))}}});
      return std::nullopt;
    };
    if (!columns.result) {
      row.positive = count(columns.positive);
      row.examined = count(columns.examined);
      row.pending = count(columns.pending);
      continue;
    }
    row.words = std::string(table.written(at, *columns.result));
    row.run = TestName(text(columns.run));
    row.test_name = TestName(options.test_name.empty() ? text(columns.test) : options.test_name);
    if (row.test_name.empty()) row.test_name = columns.test_name;
    ++values.try_emplace(ResultKey(*row.words), ResultValue{*row.words}).first->second.count;
    if (row.specimen.empty() && row.person.empty())
      row.fault = NoticeOf(Warning{&messages::kNoSubject});
    if (row.words->size() + row.test_name.size() + row.run.size() > kMaxResultBytes)
      row.fault = NoticeOf(Warning{&messages::kResultTooLong, {{"most", kMaxResultBytes}}});
  }
  ReadResultValues(options.meanings, options.remembered, values);
  for (LabRow& row : file.rows) {
    if (row.words) row.test = values[ResultKey(*row.words)].meaning;
  }
  for (auto& entry : values) file.values.push_back(std::move(entry.second));
  std::stable_sort(file.values.begin(), file.values.end(),
                   [](const ResultValue& a, const ResultValue& b) { return a.count > b.count; });
  return file;
}

}  // namespace

std::string LabRow::Subject() const {
  if (!specimen.empty()) return "specimen " + specimen;
  return person.empty() ? "PSU " + psu : "person " + person;
}

std::string LabelKey(absl::string_view label) {
  const std::string joined = absl::StrJoin(FoldedWords(label), "");
  const auto is_digit = [](char c) { return absl::ascii_isdigit(static_cast<unsigned char>(c)); };
  std::string key;
  for (size_t i = 0; i < joined.size(); ++i) {
    const bool leading_zero = joined[i] == '0' && (key.empty() || !is_digit(key.back())) &&
                              i + 1 < joined.size() && is_digit(joined[i + 1]);
    if (!leading_zero) key += joined[i];
  }
  return key;
}

std::string TestName(absl::string_view text) { return absl::StrJoin(FoldedWords(text), " "); }

absl::StatusOr<LabFile> ReadLabFile(std::string bytes, const LabOptions& options) {
  const absl::StatusOr<Table> table = ReadTable(bytes, options.read);
  absl::StatusOr<LabFile> file = table.ok() ? ReadLabRows(*table, options) : table.status();
  const auto is_key = [&](absl::string_view label) {
    const std::string& given = options.specimen.empty() ? options.person : options.specimen;
    return given.empty() ? NamesSpecimen(label) : FoldedWords(label) == FoldedWords(given);
  };
  // A header that is itself "label, value" may have passed for a table's.
  const bool repeats_key =
      file.ok() && std::any_of(file->rows.begin(), file->rows.end(),
                               [&](const LabRow& row) { return is_key(row.specimen); });
  if ((file.ok() && !repeats_key) || !options.read.where.empty()) return file;
  const std::optional<Table> blocks = ReadRecordBlocks(std::move(bytes), options.read, is_key);
  if (!blocks) return file;
  absl::StatusOr<LabFile> by_blocks = ReadLabRows(*blocks, options);
  return by_blocks.ok() || CauseOf(by_blocks.status()) == "which_column" ? by_blocks : file;
}

}  // namespace caravan
