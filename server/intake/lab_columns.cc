#include "server/intake/lab_columns.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

using LabColumn = LabColumns::Column;
using Labels = std::unordered_set<std::string>;
using Names = std::vector<const char*>;

const Names kSpecimenNames = {"specimen", "specimen_id", "sample_id", "specimen_number", "barcode"};
const Names kPersonNames = {"person", "person_id", "participant_id", "participant", "pin"};
const Names kPsuNames = {"psu", "psu_id", "cluster", "cluster_id", "unit", "unit_id"};

bool SaysResult(const std::string& word) {
  return word.starts_with("result") || word.starts_with("risultat") ||
         word.starts_with("результат") || word == "ergebnis" || word == "hasil";
}

// The usual name of the kind of test that a word stands for, or empty.
std::string KindOfTest(const std::string& word) {
  if (absl::StrContains(word, "xpert") || word == "ultra") return "xpert";
  if (word.starts_with("cult") || word == "kultur") return "culture";
  if (word == "smear" || word == "frottis" || word.starts_with("baciloscop") ||
      word.starts_with("microscop"))
    return "smear";
  for (const char* kind : {"pcr", "mgit", "lj", "truenat", "elisa", "rdt", "antigen"}) {
    if (word == kind) return kind;
  }
  return "";
}

class ColumnChooser {
 public:
  ColumnChooser(const Table& table, const LabOptions& options)
      : table_(table),
        options_(options),
        known_(options.known != nullptr ? *options.known : nothing_known_) {}

  absl::StatusOr<LabColumns> Choose() && {
    RETURN_IF_ERROR(TakeGiven());
    const bool by_counts = !options_.positive.empty() && options_.result.empty();
    if (!by_counts && !columns_.result) RETURN_IF_ERROR(FindResult());
    RETURN_IF_ERROR(columns_.result ? FindRestForResults() : FindRestForCounts());
    return std::move(columns_);
  }

 private:
  absl::Status TakeGiven() {
    for (const auto& [column, flag, name] :
         {std::tuple(&columns_.specimen, "--specimen", options_.specimen),
          {&columns_.person, "--person", options_.person},
          {&columns_.psu, "--psu", options_.psu},
          {&columns_.result, "--result", options_.result},
          {&columns_.test, "--test-column", options_.test_column},
          {&columns_.run, "--run", options_.run},
          {&columns_.positive, "--positive", options_.positive},
          {&columns_.examined, "--examined", options_.examined},
          {&columns_.pending, "--pending", options_.pending}}) {
      ASSIGN_OR_RETURN(*column, FindColumn(table_, flag, name, {}));
    }
    return absl::OkStatus();
  }

  bool IsFree(size_t column) const {
    const std::array taken = {columns_.specimen, columns_.person,   columns_.psu,
                              columns_.result,   columns_.test,     columns_.run,
                              columns_.positive, columns_.examined, columns_.pending};
    return std::find(taken.begin(), taken.end(), column) == taken.end();
  }

  // Every free column that has one of those names, in the names' order.
  absl::StatusOr<std::vector<size_t>> Named(const char* flag, const Names& names) const {
    std::vector<size_t> found;
    for (const char* name : names) {
      ASSIGN_OR_RETURN(const LabColumn column, FindColumn(table_, flag, "", {name}));
      if (column && IsFree(*column) && std::count(found.begin(), found.end(), *column) == 0)
        found.push_back(*column);
    }
    return found;
  }

  absl::Status TakeFirst(LabColumn& column, const char* flag, const Names& names) const {
    if (column) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::vector<size_t> found, Named(flag, names));
    if (!found.empty()) column = found[0];
    return absl::OkStatus();
  }

  absl::Status Ask(const std::vector<size_t>& columns, const char* what, const char* flag) const {
    Warnings names;
    for (size_t i = 0; i < std::min<size_t>(columns.size(), 40); ++i)
      names.push_back({&messages::kQuoted, {{"text", table_.header[columns[i]].substr(0, 200)}}});
    return MakeError(messages::kWhichColumn,
                     {{"part", what}, {"columns", names}, {"option", flag}});
  }

  // The share of a column's filled cells that pass; 0 for an empty column.
  double Share(size_t column, absl::FunctionRef<bool(absl::string_view)> passes) const {
    std::map<absl::string_view, size_t> counts;
    for (size_t row = 0; row < table_.rows(); ++row) ++counts[table_.cell(row, column)];
    counts.erase("");
    double filled = 0;
    double passed = 0;
    for (const auto& [text, count] : counts) {
      filled += static_cast<double>(count);
      passed += passes(text) ? static_cast<double>(count) : 0;
    }
    return filled == 0 ? 0 : passed / filled;
  }

  double ShareKnown(size_t column, const Labels& labels) const {
    if (labels.empty()) return 0;
    return Share(column, [&](absl::string_view text) { return labels.contains(LabelKey(text)); });
  }

  bool IsBlank(size_t column) const {
    return Share(column, [](absl::string_view) { return true; }) == 0;
  }

  // Row numbers, runs and counts fit numbered ids by chance.
  bool HoldsSmallNumbers(size_t column) const {
    return Share(column, [](absl::string_view text) {
             uint32_t number = 0;
             return absl::SimpleAtoi(text, &number) && text.size() <= 3 &&
                    (text[0] != '0' || number == 0);
           }) == 1;
  }

  bool IsRowNumber(size_t column) const {
    for (size_t row = 0; row < table_.rows(); ++row) {
      if (table_.cell(row, column) != absl::StrCat(row + 1)) return false;
    }
    return true;
  }

  bool AreAlike(const std::vector<size_t>& columns) const {
    for (size_t row = 0; row < table_.rows(); ++row) {
      for (const size_t column : columns) {
        if (table_.cell(row, column) != table_.cell(row, columns[0])) return false;
      }
    }
    return true;
  }

  // The words of a column's own name, without a form's groups in front.
  std::vector<std::string> HeaderWords(size_t column) const {
    const std::string& header = table_.header[column];
    return FoldedWords(IsFormExport(table_) ? header.substr(header.find_last_of("-/") + 1)
                                            : header);
  }

  bool HoldsResults(size_t column) const {
    return Share(column, [](absl::string_view text) {
             return ReadResultWords(text).value_or(v1::TEST_PENDING) >= v1::TEST_NEGATIVE;
           }) >= 0.3;
  }

  // One that is named as a result, unless it is plainly a date or the like beside the result.
  bool IsNamedResult(size_t column) const {
    const std::vector<std::string> words = HeaderWords(column);
    const auto is_detail = [](const std::string& word) {
      return word == "date" || word == "fecha" || word == "data" || word == "time" ||
             word == "by" || word == "id" || word.starts_with("comment") || word.starts_with("rif");
    };
    return std::any_of(words.begin(), words.end(), SaysResult) &&
           std::none_of(words.begin(), words.end(), is_detail);
  }

  absl::Status FindResult() {
    std::vector<size_t> named;
    std::vector<size_t> rivals;
    for (size_t column = 0; column < table_.header.size(); ++column) {
      if (!IsFree(column)) continue;
      const std::vector<std::string> words = HeaderWords(column);
      const bool resistance = std::any_of(words.begin(), words.end(), [](const std::string& word) {
        return word.starts_with("rif");
      });
      const bool kind = words.size() == 1 && !KindOfTest(words[0]).empty();
      if (IsNamedResult(column) || kind) named.push_back(column);
      if (IsNamedResult(column) || kind ? !IsBlank(column) : !resistance && HoldsResults(column))
        rivals.push_back(column);
    }
    ASSIGN_OR_RETURN(const std::vector<size_t> test, Named("--result", {"test"}));
    if (rivals.empty()) rivals = named.empty() ? test : std::vector{named[0]};
    several_results_ = rivals.size() > 1;
    if (rivals.size() > 1 && !AreAlike(rivals)) return Ask(rivals, "result", "--result");
    if (rivals.empty()) return absl::OkStatus();
    columns_.result = rivals[0];
    result_is_unnamed_ = std::count(named.begin(), named.end(), rivals[0]) == 0 && rivals != test &&
                         !several_results_;
    return absl::OkStatus();
  }

  // Of several columns with a usual name, the one that holds the survey's labels.
  absl::Status FindKey(LabColumn& key, const char* what, const char* flag, const Names& names,
                       const Labels& labels) const {
    if (key) return absl::OkStatus();
    ASSIGN_OR_RETURN(std::vector<size_t> found, Named(flag, names));
    std::vector<size_t> fitting = found;
    std::erase_if(fitting, [&](size_t column) { return ShareKnown(column, labels) == 0; });
    if (!fitting.empty()) found = fitting;
    if (found.size() > 1 && !AreAlike(found)) return Ask(found, what, flag);
    if (!found.empty()) key = found[0];
    return absl::OkStatus();
  }

  // The free columns that mostly hold those labels.
  std::vector<size_t> Holding(const Labels& labels) const {
    std::vector<size_t> found;
    for (size_t column = 0; column < table_.header.size(); ++column) {
      if (IsFree(column) && ShareKnown(column, labels) >= 0.5) found.push_back(column);
    }
    return found;
  }

  // With no column of a usual name: the only one that holds the survey's labels, or a bare "id".
  absl::Status FindUnnamedKey(const std::vector<std::pair<LabColumn*, const Labels*>>& kinds,
                              const char* flags) {
    ASSIGN_OR_RETURN(const std::vector<size_t> id, Named(flags, {"id"}));
    std::vector<std::pair<size_t, LabColumn*>> fitting;
    for (const auto& [key, labels] : kinds) {
      for (const size_t column : Holding(*labels)) fitting.emplace_back(column, key);
    }
    const auto by_chance = [&](const auto& fit) { return HoldsSmallNumbers(fit.first); };
    if (!std::all_of(fitting.begin(), fitting.end(), by_chance)) {
      std::erase_if(fitting, by_chance);
    } else if (id.empty()) {
      return absl::OkStatus();
    } else if (std::none_of(fitting.begin(), fitting.end(),
                            [&](const auto& fit) { return fit.first == id[0]; })) {
      fitting.emplace_back(id[0], kinds.back().first);
    }
    std::vector<size_t> columns;
    std::set<LabColumn*> keys;
    for (const auto& [column, key] : fitting) {
      if (std::count(columns.begin(), columns.end(), column) == 0) columns.push_back(column);
      keys.insert(key);
    }
    if (columns.size() == 1) {
      *(columns == id ? fitting.back() : fitting.front()).second = columns[0];
    } else if (columns.size() == fitting.size() && keys.size() == fitting.size() &&
               std::none_of(fitting.begin(), fitting.end(), by_chance)) {
      for (const auto& [column, key] : fitting) *key = column;
    } else {
      return Ask(columns, "subject", flags);
    }
    return absl::OkStatus();
  }

  absl::Status FindTest() {
    if (options_.test_name.empty()) {
      RETURN_IF_ERROR(TakeFirst(columns_.test, "--test-column",
                                {"test_name", "assay", "assay_name", "test", "test_type", "method",
                                 "examen", "prueba", "teste", "exame", "methode", "metodo"}));
    }
    RETURN_IF_ERROR(TakeFirst(columns_.run, "--run", {"run", "run_number", "run_no", "attempt"}));
    if (columns_.test && options_.test_column.empty() && HoldsSmallNumbers(*columns_.test)) {
      if (!columns_.run) columns_.run = columns_.test;
      columns_.test.reset();
    }
    // Beside another result, its name says which test it is. Alone, only a known kind does.
    std::vector<std::string> own;
    for (const std::string& word : HeaderWords(*columns_.result)) {
      if (!SaysResult(word) && word != "test" && word != "final" && word != "de")
        own.push_back(word);
      if (columns_.test_name.empty()) columns_.test_name = KindOfTest(word);
    }
    for (size_t column = 0; column < table_.header.size(); ++column)
      several_results_ |= IsFree(column) && (IsNamedResult(column) || HoldsResults(column));
    for (size_t column = 0; column < table_.header.size(); ++column) {
      const std::vector<std::string> words = HeaderWords(column);
      const auto same_kind = [&](const std::string& word) {
        return KindOfTest(word) == columns_.test_name;
      };
      // xpert_1 and xpert_2 are two tests.
      if (IsFree(column) && HoldsResults(column) &&
          std::any_of(words.begin(), words.end(), same_kind))
        columns_.test_name.clear();
    }
    if (columns_.test_name.empty() && several_results_)
      columns_.test_name = absl::StrJoin(own, " ");
    return absl::OkStatus();
  }

  absl::Status FindRestForResults() {
    // A column that the user names settles what rows are matched by.
    if (options_.specimen.empty() && options_.person.empty()) {
      RETURN_IF_ERROR(
          FindKey(columns_.specimen, "specimen", "--specimen", kSpecimenNames, known_.specimens));
      RETURN_IF_ERROR(FindKey(columns_.person, "person", "--person", kPersonNames, known_.people));
    }
    RETURN_IF_ERROR(FindKey(columns_.psu, "psu", "--psu", kPsuNames, known_.psus));
    RETURN_IF_ERROR(FindTest());
    if (!columns_.specimen && !columns_.person) {
      RETURN_IF_ERROR(FindUnnamedKey(
          {{&columns_.specimen, &known_.specimens}, {&columns_.person, &known_.people}},
          "subject"));
    } else if (!columns_.person && options_.specimen.empty()) {
      ASSIGN_OR_RETURN(const std::vector<size_t> id, Named("--person", {"id"}));
      if (!id.empty() && !IsRowNumber(id[0]) && ShareKnown(id[0], known_.people) > 0)
        columns_.person = id[0];
    }
    if (!columns_.specimen && !columns_.person)
      columns_.person = std::exchange(columns_.psu, std::nullopt);
    if (!columns_.specimen && !columns_.person) return NameThem();
    // A column with no telling name is the result only if no other column could be.
    for (size_t column = 0; result_is_unnamed_ && column < table_.header.size(); ++column) {
      if (IsFree(column) && !IsBlank(column))
        return Ask({*columns_.result, column}, "result", "--result");
    }
    return absl::OkStatus();
  }

  absl::Status FindRestForCounts() {
    RETURN_IF_ERROR(TakeFirst(columns_.positive, "--positive",
                              {"positive", "positives", "cases", "confirmed"}));
    if (!columns_.positive) return NameThem();
    LabColumn each;  // Of a list with a row for each specimen or person.
    RETURN_IF_ERROR(TakeFirst(each, "--specimen", kSpecimenNames));
    RETURN_IF_ERROR(TakeFirst(each, "--person", kPersonNames));
    if (each && options_.positive.empty() &&
        ShareKnown(*each, known_.specimens) + ShareKnown(*each, known_.people) > 0) {
      columns_.result = std::exchange(columns_.positive, std::nullopt);
      return FindRestForResults();
    }
    RETURN_IF_ERROR(TakeFirst(columns_.examined, "--examined", {"examined"}));
    RETURN_IF_ERROR(TakeFirst(columns_.pending, "--pending", {"pending"}));
    RETURN_IF_ERROR(FindKey(columns_.psu, "psu", "--psu", kPsuNames, known_.psus));
    if (!columns_.psu && each && ShareKnown(*each, known_.psus) > 0)
      columns_.psu = std::exchange(each, std::nullopt);
    if (!columns_.psu) RETURN_IF_ERROR(FindUnnamedKey({{&columns_.psu, &known_.psus}}, "--psu"));
    if (!columns_.psu) return NameThem();
    columns_.specimen = columns_.person = std::nullopt;
    std::set<absl::string_view> psus;
    for (size_t row = 0; row < table_.rows(); ++row) psus.insert(table_.cell(row, *columns_.psu));
    const bool zeros_and_ones = Share(*columns_.positive, [](absl::string_view text) {
                                  return text == "0" || text == "1";
                                }) == 1;
    if (zeros_and_ones && !columns_.examined && (each || psus.size() < table_.rows())) {
      return MakeError(messages::kRowsArePeople);
    }
    return absl::OkStatus();
  }

  absl::Status NameThem() const {
    return MakeError(messages::kLabColumnsMissing, {{"columns", ColumnList(table_)}});
  }

  const Table& table_;
  const LabOptions& options_;
  KnownLabels nothing_known_;
  const KnownLabels& known_;
  LabColumns columns_;
  bool several_results_ = false;
  bool result_is_unnamed_ = false;
};

}  // namespace

Warning LabColumns::Describe(const Table& table) const {
  Warnings parts;
  for (const auto& [part, column] : {std::pair("specimen", specimen),
                                     {"person", person},
                                     {"psu", psu},
                                     {"result", result},
                                     {"test", test},
                                     {"run", run},
                                     {"positive", positive},
                                     {"examined", examined},
                                     {"pending", pending}}) {
    if (column)
      parts.push_back({&messages::kLabColumn, {{"part", part}, {"column", table.header[*column]}}});
  }
  return {&messages::kLabColumns,
          {{"columns", absl::StrJoin(WarningTexts(parts), ", ")}, {"parts", parts}}};
}

absl::StatusOr<LabColumns> ChooseLabColumns(const Table& table, const LabOptions& options) {
  return ColumnChooser(table, options).Choose();
}

bool NamesSpecimen(absl::string_view header) {
  const std::vector<std::string> words = FoldedWords(header);
  return std::any_of(kSpecimenNames.begin(), kSpecimenNames.end(),
                     [&](const char* name) { return FoldedWords(name) == words; });
}

}  // namespace caravan
