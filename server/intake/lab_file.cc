#include "server/intake/lab_file.h"

#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/journal/limits.h"
#include "engine/support/status.h"
#include "server/intake/numbers.h"

namespace caravan {
namespace {

using Column = std::optional<size_t>;

std::string Folded(absl::string_view text) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(text), {{"_", " "}, {"É", "e"}, {"é", "e"}});
}

std::map<std::string, v1::Test> TestWords(const LabOptions& options) {
  std::map<std::string, v1::Test> words;
  const auto add = [&](v1::Test test, const std::vector<std::string>& list) {
    for (const std::string& word : list) words[Folded(word)] = test;
  };
  add(v1::TEST_POSITIVE,
      {"positive", "pos", "+", "1", "yes", "true", "detected", "mtb detected", "positif", "oui"});
  add(v1::TEST_NEGATIVE, {"negative", "neg", "0", "no", "false", "not detected", "mtb not detected",
                          "no growth", "negatif", "non"});
  // A dash or a blank is as likely to mean "nothing yet" as "negative".
  add(v1::TEST_PENDING, {"", "pending", "in progress", "en attente"});
  add(v1::TEST_NOT_COLLECTED,
      {"not collected", "contaminated", "invalid", "error", "no result", "insufficient"});
  add(v1::TEST_POSITIVE, options.positive_words);
  add(v1::TEST_NEGATIVE, options.negative_words);
  return words;
}

struct LabColumns {
  Column specimen, person, psu, result, positive, examined, pending;
};

absl::StatusOr<LabColumns> ChooseLabColumns(const Table& table, const LabOptions& options,
                                            LabFile& file) {
  LabColumns columns;
  std::vector<std::string> chosen;
  const auto find = [&](Column& column, const std::string& part, const std::string& given,
                        const std::vector<const char*>& usual) -> absl::Status {
    ASSIGN_OR_RETURN(column, FindColumn(table, "--" + part, given, usual));
    if (column) chosen.push_back(part + " = " + table.header[*column]);
    return absl::OkStatus();
  };
  // A column that the user names settles what rows are matched by.
  if (!options.specimen.empty() || (options.person.empty() && options.positive.empty())) {
    RETURN_IF_ERROR(find(columns.specimen, "specimen", options.specimen,
                         {"specimen", "specimen_id", "sample_id", "specimen_number", "barcode"}));
  }
  if (!options.person.empty() || (options.specimen.empty() && options.positive.empty())) {
    RETURN_IF_ERROR(find(columns.person, "person", options.person,
                         {"person", "person_id", "participant_id", "participant", "pin", "id"}));
  }
  RETURN_IF_ERROR(find(columns.psu, "psu", options.psu,
                       {"psu", "psu_id", "cluster", "cluster_id", "unit", "unit_id"}));
  const std::vector<const char*> results = {
      "result", "test", "test_result", "final_result", "culture_result", "culture", "resultat"};
  ASSIGN_OR_RETURN(const Column any_result, FindColumn(table, "--result", options.result, results));
  if (any_result && !columns.specimen && !columns.person)
    columns.person = std::exchange(columns.psu, std::nullopt);
  if (!any_result && !columns.psu) columns.psu = columns.person;  // A bare "id" beside counts.
  if (!any_result) columns.specimen = columns.person = std::nullopt;
  if (any_result) {
    RETURN_IF_ERROR(find(columns.result, "result", options.result, results));
  } else if (columns.psu) {
    RETURN_IF_ERROR(find(columns.positive, "positive", options.positive,
                         {"positive", "positives", "cases", "confirmed"}));
    RETURN_IF_ERROR(find(columns.examined, "examined", options.examined, {"examined"}));
    RETURN_IF_ERROR(find(columns.pending, "pending", options.pending, {"pending"}));
  }
  if (columns.result ? !columns.specimen && !columns.person : !columns.positive) {
    return Invalid(
        "name its columns: --result with --specimen or --person, or else --positive with --psu; ",
        ColumnList(table));
  }
  file.notes.push_back("columns: " + absl::StrJoin(chosen, ", "));
  return columns;
}

}  // namespace

std::string LabRow::Subject() const {
  if (!specimen.empty()) return "specimen " + specimen;
  return person.empty() ? "PSU " + psu : "person " + person;
}

absl::StatusOr<LabFile> ReadLabFile(std::string bytes, const LabOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options.read));
  LabFile file = {{}, table.notes};
  ASSIGN_OR_RETURN(const LabColumns columns, ChooseLabColumns(table, options, file));
  std::vector<NumberColumn> numbers;
  for (const Column& column : {columns.positive, columns.examined, columns.pending}) {
    if (column) numbers.push_back({*column, false});
  }
  ASSIGN_OR_RETURN(const char decimal, FindDecimalMark(table, numbers, options.read));
  const std::map<std::string, v1::Test> words = TestWords(options);

  for (size_t at = 0; at < table.rows(); ++at) {
    const auto text = [&](Column column) {
      return column ? std::string(table.cell(at, *column)) : "";
    };
    LabRow& row = file.rows.emplace_back();
    row.line = table.line(at);
    row.specimen = text(columns.specimen);
    row.person = text(columns.person);
    row.psu = text(columns.psu);
    const auto count = [&](Column column) -> std::optional<uint64_t> {
      if (!column || (column != columns.positive && text(column).empty())) return std::nullopt;
      const double value = NumberAt(table, at, *column, decimal).value_or(-1);
      if (value >= 0 && value <= kMaxPeople && value == std::floor(value))
        return static_cast<uint64_t>(value);
      row.fault = absl::StrCat(table.header[*column], " is \"", text(column), "\", not a count");
      return std::nullopt;
    };
    row.positive = count(columns.positive);
    row.examined = count(columns.examined);
    row.pending = count(columns.pending);
    if (!columns.result) continue;
    if (const auto word = words.find(Folded(text(columns.result))); word != words.end()) {
      row.test = word->second;
    } else {
      row.fault =
          absl::StrCat("\"", text(columns.result),
                       "\" is not a known result; give it with --positive-word or --negative-word");
    }
    if (row.specimen.empty() && row.person.empty())
      row.fault = "it names no specimen and no person";
  }
  return file;
}

}  // namespace caravan
