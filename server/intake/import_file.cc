#include "server/intake/import_file.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/intake/import_messages.h"
#include "server/intake/import_words.h"
#include "server/intake/numbers.h"
#include "server/intake/result_words.h"
#include "server/intake/submissions.h"

namespace caravan {
namespace {

using FoundColumns = std::map<std::string, Submissions::Column>;

std::string FlagOf(const std::string& key) { return "--" + absl::StrReplaceAll(key, {{"_", "-"}}); }

absl::StatusOr<FoundColumns> FindImportColumns(const Submissions& source,
                                               const ImportOptions& options, bool& of_people) {
  const auto given = [&](const std::string& key) {
    const auto found = options.columns.find(key);
    return found == options.columns.end() ? "" : found->second;
  };
  ASSIGN_OR_RETURN(const auto person, source.Find("--person", given("person"), {"person"}));
  ASSIGN_OR_RETURN(const auto examined, source.Find("--examined", given("examined"), {"examined"}));
  of_people = person || !examined;
  FoundColumns columns;
  for (const ImportColumn& column : ImportColumns()) {
    if (column.of == (of_people ? ImportColumn::Of::kCounts : ImportColumn::Of::kPeople)) {
      if (given(column.key).empty()) continue;
      return MakeError(messages::kColumnOfOtherKind,
                       {{"option", FlagOf(column.key)}, {"kind", of_people ? "counts" : "people"}});
    }
    std::vector<const char*> usual = column.usual;
    if (column.key == std::string(of_people ? "person" : "psu")) usual.push_back("id");
    ASSIGN_OR_RETURN(const auto found, source.Find(FlagOf(column.key), given(column.key), usual));
    // A submission's own id, sex or age is not that of each person in it.
    const bool shared = column.key == std::string("psu") || column.key == std::string("household");
    if (found && (!found->of_parent || shared || !given(column.key).empty()))
      columns[column.key] = *found;
  }
  for (const char* key : {"psu", "positive"}) {
    if (columns.contains(key) || (of_people && key != std::string("psu"))) continue;
    return MakeError(messages::kImportColumnMissing,
                     {{"key", key},
                      {"option", FlagOf(key)},
                      {"parents", source.lacks_parents() ? "absent" : "none"},
                      {"columns", ColumnList(source.table())}});
  }
  return columns;
}

void ReadWordColumn(const Submissions& source, const std::string& key, Submissions::Column column,
                    const std::map<std::string, std::string>& given, ImportFile& file) {
  std::map<std::string, uint64_t> counts;
  for (size_t row = 0; row < file.rows.size(); ++row)
    ++counts[std::string(source.cell(row, column))];
  counts.erase("");
  std::vector<std::string> texts;
  texts.reserve(counts.size());
  for (const auto& [text, count] : counts) texts.push_back(text);
  const std::map<std::string, std::string> meanings = ReadColumnWords(key, texts, given);
  for (const auto& [text, count] : counts) {
    const auto found = meanings.find(text);
    file.values.push_back({key, text, count,
                           found == meanings.end() ? std::nullopt : std::optional(found->second),
                           WordsOfColumn(key)});
  }
  for (size_t row = 0; row < file.rows.size(); ++row) {
    const std::string text(source.cell(row, column));
    if (const auto found = meanings.find(text); found != meanings.end()) {
      if (!found->second.empty()) file.rows[row].values[key] = found->second;
    } else if (!text.empty()) {
      file.rows[row].fault =
          MakeError(messages::kWordNotUnderstood,
                    {{"key", key}, {"word", text}, {"words", WordsOfColumn(key)}});
    }
  }
}

absl::Status ReadNumberColumn(const Submissions& source, const std::string& key,
                              Submissions::Column column, const ImportOptions& options,
                              const std::map<std::string, std::string>& given, ImportFile& file) {
  const Table& table = source.TableOf(column);
  const bool age = key == "age";
  ASSIGN_OR_RETURN(
      const char decimal,
      FindDecimalMark(table, std::array{NumberColumn{column.index, age}}, options.read));
  for (size_t row = 0; row < file.rows.size(); ++row) {
    const absl::string_view text = table.written(source.RowOf(row, column), column.index);
    if (text.empty() || IsMissingCode(text) || (age && IsErrorValue(text)) ||
        given.contains(ResultKey(text)))
      continue;
    const double value =
        NumberAt(table, source.RowOf(row, column), column.index, decimal).value_or(-1);
    if (value >= 0 &&
        (age ? value <= kMaxAge : value <= kMaxPeople && value == std::floor(value))) {
      file.rows[row].values[key] = absl::StrCat(static_cast<uint64_t>(value));
    } else if (age) {
      file.rows[row].fault = MakeError(messages::kNoAgeInYears, {{"text", text}});
    } else {
      file.rows[row].fault = MakeError(messages::kCellIsNoCount, {{"key", key}, {"text", text}});
    }
  }
  return absl::OkStatus();
}

void ReadTextColumn(const Submissions& source, const std::string& key, Submissions::Column column,
                    ImportFile& file) {
  for (size_t row = 0; row < file.rows.size(); ++row) {
    absl::string_view text = absl::StripAsciiWhitespace(source.cell(row, column));
    // An export puts an apostrophe before what a spreadsheet would run as a formula.
    if (text.size() > 1 && text[0] == '\'' &&
        absl::string_view("=+-@").find(text[1]) != absl::string_view::npos)
      text.remove_prefix(1);
    // NA may be a PSU's code.
    if (!text.empty() && (key == "psu" || !IsMissingCode(text)))
      file.rows[row].values[key] = std::string(text);
  }
}

}  // namespace

const std::vector<ImportColumn>& ImportColumns() {
  using Of = ImportColumn::Of;
  static const std::vector<ImportColumn> kColumns = {
      {"psu",
       Of::kBoth,
       "The PSU's id, or its name",
       {"psu", "psu_id", "cluster", "cluster_id", "cluster_code", "cluster_number", "grappe"}},
      {"person",
       Of::kPeople,
       "The person's id; by default a submission's own key",
       {"person", "person_id", "participant_id", "participant", "pin", "pid"}},
      {"household",
       Of::kPeople,
       "Their household's id, where the survey lists households",
       {"household", "household_id", "hhid", "hh_id"}},
      {"sex", Of::kPeople, "Their sex", {"sex", "gender", "sexe", "sexo"}},
      {"age",
       Of::kPeople,
       "Their age in years",
       {"age", "age_years", "age_in_years", "edad", "idade"}},
      {"eligible", Of::kBoth, "Whether they are eligible; for a PSU, how many are", {"eligible"}},
      {"invited", Of::kPeople, "Whether they were in the PSU's sample", {"invited"}},
      {"took_part",
       Of::kPeople,
       "Whether they took part; by default all did",
       {"took_part", "participated", "participation"}},
      {"screening",
       Of::kPeople,
       "The screening's result",
       {"screening", "screening_result", "depistage"}},
      {"specimen",
       Of::kPeople,
       "The specimen's label",
       {"specimen", "specimen_id", "sample_id", "barcode"}},
      {"more_specimens", Of::kPeople, "Further labels, with spaces between", {"more_specimens"}},
      {"test",
       Of::kPeople,
       "The test's result",
       {"test", "field_test", "test_result", "result", "resultat", "confirmed"}},
      {"psu_state",
       Of::kPeople,
       "As in the people table: only closed PSUs are closed",
       {"psu_state"}},
      {"examined", Of::kCounts, "A PSU's people examined", {"examined"}},
      {"positive", Of::kCounts, "Its confirmed cases", {"positive", "cases", "confirmed"}},
      {"pending", Of::kCounts, "Its results still pending", {"pending"}},
      {"trigger",
       Of::kCounts,
       "Its people who screened positive",
       {"trigger", "screened_positive"}},
      {"state", Of::kCounts, "visited or unreachable", {}},
      {"note", Of::kCounts, "Why it was unreachable", {"note", "why"}}};
  return kColumns;
}

std::string ImportRow::Get(const std::string& key) const {
  const auto found = values.find(key);
  return found == values.end() ? "" : found->second;
}

absl::StatusOr<ImportFile> ReadImportFile(const std::string& bytes, const ImportOptions& options) {
  ASSIGN_OR_RETURN(GivenWords given, ReadGivenWords(options.means));
  ASSIGN_OR_RETURN(const Submissions source,
                   Submissions::Read(bytes, options.read, options.parents));
  const Table& table = source.table();
  if (table.rows() > kMaxImportRows)
    return MakeError(messages::kTooManyImportRows, {{"most", kMaxImportRows}});
  ImportFile file;
  file.notes = table.notes;
  file.of_rehearsal = std::count(table.header.begin(), table.header.end(), "rehearsal") > 0;
  ASSIGN_OR_RETURN(FoundColumns columns, FindImportColumns(source, options, file.of_people));
  // A column of that name is as likely to be a province, unless it has these words.
  if (const auto state = source.Find("--state", "", {"state"});
      !file.of_people && state.ok() && *state) {
    for (size_t row = 0; row < table.rows(); ++row) {
      if (!ReadColumnWords("state", {std::string(source.cell(row, **state))}, {}).empty())
        columns.emplace("state", **state);
    }
  }
  for (size_t row = 0; row < table.rows(); ++row) file.rows.push_back({table.line(row), {}, {}});
  for (const ImportColumn& known : ImportColumns()) {
    const std::string key = known.key;
    if (!columns.contains(key)) continue;
    const Submissions::Column column = columns[key];
    file.columns.emplace_back(key, source.TableOf(column).header[column.index]);
    if (key == "age" || (!file.of_people && key != "psu" && key != "state" && key != "note")) {
      RETURN_IF_ERROR(ReadNumberColumn(source, key, column, options, given[key], file));
    } else if (!WordsOfColumn(key).empty()) {
      ReadWordColumn(source, key, column, given[key], file);
    } else {
      ReadTextColumn(source, key, column, file);
    }
  }
  if (!file.of_people || columns.contains("person")) return file;
  const std::vector<std::string> keys = source.RowKeys();
  if (keys.size() < file.rows.size()) {
    return MakeError(messages::kNoPersonColumn, {{"columns", ColumnList(table)}});
  }
  for (size_t row = 0; row < keys.size(); ++row) file.rows[row].values["person"] = keys[row];
  file.notes.push_back({&messages::kKeysAsIds});
  return file;
}

}  // namespace caravan
