#include "server/intake/census_rows.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"

namespace caravan {
namespace {

constexpr size_t kMostLabels = 1'000;

struct CensusColumns {
  std::optional<size_t> stratum, sex, age;
  std::vector<size_t> counts;
  bool sex_across = false;  // The headers of `counts` are the labels.
  bool age_across = false;
};

std::set<std::string> LabelsIn(const Table& table, size_t column) {
  std::set<std::string> labels;
  for (size_t row = 0; row < table.rows() && labels.size() < kMostLabels; ++row)
    labels.emplace(table.cell(row, column));
  return labels;
}

std::set<std::string> HeadersOf(const Table& table, const std::vector<size_t>& columns) {
  std::set<std::string> headers;
  for (const size_t column : columns) headers.insert(table.header[column]);
  return headers;
}

bool HoldsAges(const std::set<std::string>& labels) {
  size_t ranges = 0;
  for (const auto& [label, ages] : ParseAgeLabels(labels))
    ranges += ages.last > ages.first && !AnyNumber(label) ? 1 : 0;
  return ranges > 2 && 2 * ranges > labels.size();
}

bool HoldsSexes(const std::set<std::string>& labels) {
  std::set<size_t> sexes;
  for (const auto& [label, sex] : ParseSexLabels(labels)) sexes.insert(sex);
  return labels.size() <= 4 && sexes.size() >= 2;
}

// Of the columns of numbers, those that are headed by a sex or an age that no column gives. Totals
// and percentages have no such heading, or only half of it.
void ChooseWideColumns(const Table& table, std::vector<size_t> numbers, CensusColumns& columns) {
  const auto keep_labelled = [&](const auto& labels) {
    const auto unlabelled = [&](size_t column) { return !labels.contains(table.header[column]); };
    if (std::ssize(numbers) - std::count_if(numbers.begin(), numbers.end(), unlabelled) < 2)
      return false;
    std::erase_if(numbers, unlabelled);
    return true;
  };
  columns.sex_across = !columns.sex && keep_labelled(ParseSexLabels(HeadersOf(table, numbers)));
  std::map<std::string, AgeRange> ages = ParseAgeLabels(HeadersOf(table, numbers));
  for (const std::string& header : table.header) {
    if (LooksLikeDate(header)) ages[header] = {};  // To be refused with its cause.
  }
  columns.age_across = !columns.age && keep_labelled(ages);
  if (columns.sex_across || columns.age_across) columns.counts = std::move(numbers);
}

absl::StatusOr<CensusColumns> ChooseCensusColumns(const Table& table) {
  CensusColumns columns;
  const auto find = [&](const std::vector<const char*>& names) {
    return FindColumn(table, "header", "", names);
  };
  ASSIGN_OR_RETURN(columns.stratum, find({"stratum", "strata", "strate", "estrato", "страта"}));
  ASSIGN_OR_RETURN(columns.sex, find({"sex", "gender", "sexe", "sexo"}));
  ASSIGN_OR_RETURN(columns.age, find({"age_band", "age_group", "age", "ages", "age_years", "edad",
                                      "idade", "alter", "возраст"}));
  ASSIGN_OR_RETURN(const std::optional<size_t> people, find({"population", "pop", "people"}));
  std::vector<size_t> numbers;
  for (size_t column = 0; column < table.header.size(); ++column) {
    if (column == columns.stratum || column == columns.sex || column == columns.age) continue;
    const std::set<std::string> labels = LabelsIn(table, column);
    const size_t numeric = std::count_if(labels.begin(), labels.end(), [](const std::string& one) {
      return AnyNumber(one).has_value();
    });
    if (2 * numeric >= labels.size() && numeric > 0) {
      if (!absl::StrContains(table.header[column], '%')) numbers.push_back(column);
    } else if (!columns.age && HoldsAges(labels)) {
      columns.age = column;
    } else if (!columns.sex && HoldsSexes(labels)) {
      columns.sex = column;
    }
  }
  // Under a header of two rows, the population is a heading over the sexes.
  if (!people || !table.aliases.empty() || (!columns.sex && !columns.age && !columns.stratum))
    ChooseWideColumns(table, numbers, columns);
  if (columns.counts.empty() && people) columns.counts = {*people};
  if (columns.counts.empty() && numbers.size() == 1) columns.counts = numbers;
  if (columns.counts.empty() || !(columns.stratum || columns.sex || columns.age ||
                                  columns.sex_across || columns.age_across)) {
    return MakeError(messages::kCensusColumnsMissing, {{"columns", ColumnList(table)}});
  }
  return columns;
}

}  // namespace

absl::StatusOr<CensusCounts> ReadCensusCounts(const Table& table, const ReadOptions& options) {
  ASSIGN_OR_RETURN(const CensusColumns columns, ChooseCensusColumns(table));
  std::vector<NumberColumn> numbers;
  for (const size_t column : columns.counts) numbers.push_back({column, false});
  ASSIGN_OR_RETURN(const char decimal, FindDecimalMark(table, numbers, options));
  const auto labels = [&](std::optional<size_t> column) {
    return column ? LabelsIn(table, *column) : HeadersOf(table, columns.counts);
  };
  const std::map<std::string, size_t> sexes = ParseSexLabels(labels(columns.sex));
  const std::map<std::string, AgeRange> ages = ParseAgeLabels(labels(columns.age));

  CensusCounts result = {columns.stratum.has_value(),
                         columns.sex || columns.sex_across,
                         columns.age || columns.age_across,
                         {},
                         {}};
  if (const auto named = FindColumn(table, "", "", {"population", "pop", "people"});
      columns.counts.size() > 1 || named.value_or(std::nullopt) != columns.counts[0]) {
    result.notes.push_back(
        {&messages::kPeopleColumns,
         {{"columns", absl::StrJoin(HeadersOf(table, columns.counts), ", ").substr(0, 500)}}});
  }
  Problems problems;
  for (size_t row = 0; row < table.rows(); ++row) {
    for (const size_t column : columns.counts) {
      const auto label = [&](std::optional<size_t> own, bool across) {
        if (across) return table.header[column];
        return std::string(own ? table.cell(row, *own) : "");
      };
      CensusCount& count = result.counts.emplace_back();
      count.row = row;
      count.stratum = label(columns.stratum, false);
      count.sex_label = label(columns.sex, columns.sex_across);
      count.age_label = label(columns.age, columns.age_across);
      if (!result.by_sex) count.sex = 0;
      if (!result.by_age) count.ages = {0, AgeRange::kOpen};
      if (result.by_sex && sexes.contains(count.sex_label)) count.sex = sexes.at(count.sex_label);
      if (result.by_age && ages.contains(count.age_label)) count.ages = ages.at(count.age_label);
      count.people = NumberAt(table, row, column, decimal).value_or(-1);
      if (count.people < 0) {
        problems.Add({&messages::kBadCensusCount}, table.PlaceOf(row), table.written(row, column));
      }
    }
  }
  RETURN_IF_ERROR(problems.ToStatus());
  return result;
}

}  // namespace caravan
