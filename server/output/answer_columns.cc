#include "server/output/answer_columns.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/journal/forms/answer_values.h"

namespace caravan {
namespace {

constexpr size_t kLongestColumnName = 32;
constexpr size_t kMostChoiceColumns = 50;

bool IsReservedName(const std::string& name) {
  const std::string lower = absl::AsciiStrToLower(name);
  return absl::StrContains(
             " all and by byte double eq float ge gt if in int le long lt ne not or strl to using "
             "with ",
             " " + lower + " ") ||
         (lower.starts_with("str") && (lower.size() == 3 || absl::ascii_isdigit(lower[3])));
}

bool HoldsNumbers(const MergedQuestion& merged) {
  const std::string& type = merged.question.type();
  if (type != "select_one") return type == "integer" || type == "decimal" || type == "range";
  return !merged.choices.empty() &&
         std::all_of(merged.choices.begin(), merged.choices.end(), [](const auto& choice) {
           int32_t code = 0;
           return absl::SimpleAtoi(choice.name(), &code) && absl::StrCat(code) == choice.name();
         });
}

Cell NumberCell(const std::string& value) {
  if (int64_t whole = 0; absl::SimpleAtoi(value, &whole)) return whole;
  double number = 0;
  return absl::SimpleAtod(value, &number) ? Cell(number) : Cell();
}

}  // namespace

void AddColumn(const std::string& name, ColumnMeaning meaning, Sheet& sheet) {
  std::string stem = name;
  std::replace_if(
      stem.begin(), stem.end(), [](char c) { return !absl::ascii_isalnum(c); }, '_');
  if (!absl::ascii_isalpha(stem[0]) || IsReservedName(stem)) stem = "q_" + stem;
  std::string column = stem.substr(0, kLongestColumnName);
  const auto is_taken = [&](const std::string& other) {
    return absl::EqualsIgnoreCase(other, column);
  };
  for (int n = 2; std::any_of(sheet.columns.begin(), sheet.columns.end(), is_taken); ++n) {
    const std::string ending = absl::StrCat("_", n);
    column = stem.substr(0, kLongestColumnName - ending.size()) + ending;
  }
  if (column != name) meaning.label = absl::StrCat(name, ": ", meaning.label);
  sheet.columns.push_back(column);
  sheet.meanings[column] = std::move(meaning);
}

AnswerColumns::AnswerColumns(MergedQuestion merged, Sheet& sheet)
    : merged_(std::move(merged)),
      numeric_(HoldsNumbers(merged_)),
      each_choice_(question().type() == "select_multiple" &&
                   merged_.choices.size() <= kMostChoiceColumns) {
  const std::string& name = question().name();
  const std::string& label = question().label().empty() ? name : question().label();
  ColumnMeaning meaning = {!numeric_, label};
  for (const auto& choice : merged_.choices)
    meaning.choices.emplace_back(choice.name(), choice.label());
  AddColumn(name, std::move(meaning), sheet);
  if (!merged_.choices.empty()) AddColumn(name + "_label", {true, "In words: " + label}, sheet);
  for (size_t i = 0; each_choice_ && i < merged_.choices.size(); ++i) {
    const auto& choice = merged_.choices[i];
    AddColumn(absl::StrCat(name, "_", choice.name()),
              {false, absl::StrCat("1 if ", choice.label(), ": ", label)}, sheet);
  }
}

void AnswerColumns::Append(const std::string& value, const v1::ChoiceList& choices,
                           Cells& row) const {
  if (value.empty()) {
    row.resize(row.size() + (merged_.choices.empty() ? 1 : 2) +
               (each_choice_ ? merged_.choices.size() : 0));
    return;
  }
  row.push_back(numeric_ ? NumberCell(value) : Cell(value));
  if (merged_.choices.empty()) return;
  const std::vector<std::string> chosen = ChosenIn(question(), value);
  std::vector<std::string> labels = chosen;
  for (std::string& label : labels) {
    const auto found = std::find_if(choices.choices().begin(), choices.choices().end(),
                                    [&](const auto& choice) { return choice.name() == label; });
    if (found != choices.choices().end()) label = found->label();
  }
  row.emplace_back(absl::StrJoin(labels, "; "));
  for (size_t i = 0; each_choice_ && i < merged_.choices.size(); ++i)
    row.emplace_back(std::count(chosen.begin(), chosen.end(), merged_.choices[i].name()) > 0);
}

}  // namespace caravan
