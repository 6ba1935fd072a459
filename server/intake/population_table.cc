#include "server/intake/population_table.h"

#include <bitset>
#include <regex>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "engine/estimation/participation.h"
#include "engine/journal/people.h"
#include "engine/support/status.h"
#include "server/intake/numbers.h"
#include "server/intake/problems.h"

namespace caravan {
namespace {

std::optional<size_t> ParseSex(absl::string_view text) {
  static const std::map<std::string, v1::Sex> kWords = {
      {"f", v1::SEX_FEMALE},      {"female", v1::SEX_FEMALE}, {"women", v1::SEX_FEMALE},
      {"femmes", v1::SEX_FEMALE}, {"m", v1::SEX_MALE},        {"male", v1::SEX_MALE},
      {"men", v1::SEX_MALE},      {"hommes", v1::SEX_MALE},   {"unknown", v1::SEX_UNKNOWN}};
  const auto found = kWords.find(absl::AsciiStrToLower(text));
  return found == kWords.end() ? std::nullopt : std::optional<size_t>(found->second);
}

struct AgeRange {
  size_t band = 0;
  uint32_t first = 0;
  uint32_t last = 0;
};

// "15-24", "15 to 19", "65+" or "37", if it lies within one band.
std::optional<AgeRange> ParseAges(absl::string_view text) {
  static const std::regex kRange(R"((\d{1,3}) ?(?:(\+)|(?:-|–|_|to) ?(\d{1,3}))?)");
  if (text == kAgeBands[kUnknownAge]) return AgeRange{kUnknownAge, 1000, 1000};
  std::cmatch parts;
  if (text.size() > 20 || !std::regex_match(text.begin(), text.end(), parts, kRange))
    return std::nullopt;
  const auto first = static_cast<uint32_t>(std::stoul(parts[1]));
  const auto last =
      static_cast<uint32_t>(parts[2].matched ? 999 : std::stoul(parts[parts[3].matched ? 3 : 1]));
  if (AgeBandOf(first) != AgeBandOf(last)) return std::nullopt;
  return AgeRange{AgeBandOf(first), first, last};
}

}  // namespace

PopulationTable::Cell PopulationTable::CellOf(const std::string& stratum, size_t sex,
                                              size_t band) const {
  return {by_stratum ? stratum : "", by_sex ? sex : 0, by_age ? band : 0};
}

std::string PopulationTable::Describe(const Cell& cell) const {
  std::vector<std::string> parts;
  if (by_stratum) parts.push_back("stratum " + cell.stratum);
  if (by_sex) parts.push_back(absl::StrCat("sex ", kSexNames[cell.sex]));
  if (by_age) parts.push_back(absl::StrCat("age ", kAgeBands[cell.band]));
  return absl::StrJoin(parts, ", ");
}

absl::StatusOr<PopulationTable> ReadPopulationTable(std::string bytes, const ReadOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const auto stratum, FindColumn(table, "its name", "", {"stratum", "strata"}));
  ASSIGN_OR_RETURN(const auto sex, FindColumn(table, "its name", "", {"sex", "gender", "sexe"}));
  ASSIGN_OR_RETURN(const auto age,
                   FindColumn(table, "its name", "", {"age_band", "age_group", "age"}));
  ASSIGN_OR_RETURN(const auto people,
                   FindColumn(table, "its name", "", {"population", "pop", "people"}));
  if (!people || (!stratum && !sex && !age)) {
    return Invalid("it needs a column population, and any of stratum, sex and age_band; ",
                   ColumnList(table));
  }
  ASSIGN_OR_RETURN(const char decimal,
                   FindDecimalMark(table, std::vector<NumberColumn>{{*people, false}}, options));

  PopulationTable result = {stratum.has_value(), sex.has_value(), age.has_value(), {}, table.notes};
  Problems problems;
  std::map<PopulationTable::Cell, std::bitset<1001>> seen;  // The ages that rows have covered.
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto cell = [&](std::optional<size_t> column) {
      return column ? table.cell(row, *column) : "";
    };
    const auto problem = [&](const char* kind, absl::string_view label) {
      problems.Add(kind, table.PlaceOf(row), label);
    };
    const std::optional<size_t> its_sex = sex ? ParseSex(cell(sex)) : 0;
    const std::optional<AgeRange> ages = age ? ParseAges(cell(age)) : AgeRange();
    const std::optional<double> count = NumberAt(table, row, *people, decimal);
    if (!its_sex) problem("the sex is not female or male", cell(sex));
    if (!ages)
      problem("the ages do not lie within one of 0-14, 15-24, ... 55-64 and 65+", cell(age));
    if (!count || *count < 0) problem("the population is not a number of 0 or more", cell(people));
    if (!its_sex || !ages) continue;
    const PopulationTable::Cell group = {std::string(cell(stratum)), *its_sex, ages->band};
    std::bitset<1001> years;
    for (uint32_t year = ages->first; year <= ages->last; ++year) years.set(year);
    if ((seen[group] & years).any())
      problem("the group, or part of it, has come before; count each person once", "");
    seen[group] |= years;
    result.people[group] += count.value_or(0);
  }
  RETURN_IF_ERROR(problems.ToStatus());
  return result;
}

}  // namespace caravan
