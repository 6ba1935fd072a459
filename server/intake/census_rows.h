// A census table's counts, whether it has a row for each or a column for each sex or age.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/intake/census_labels.h"
#include "server/intake/read_table.h"

namespace caravan {

struct CensusCount {
  size_t row = 0;
  std::string stratum;
  std::string sex_label;
  std::string age_label;
  // None where the label was not understood, as that of a total is not. Where the table does not
  // divide by one, its sex is 0 and its ages are all.
  std::optional<size_t> sex;
  std::optional<AgeRange> ages;
  double people = 0;
};

struct CensusCounts {
  bool by_stratum = false;
  bool by_sex = false;
  bool by_age = false;
  std::vector<CensusCount> counts;
  Warnings notes;
};

// Columns are found by their names, or else by what they hold.
absl::StatusOr<CensusCounts> ReadCensusCounts(const Table& table, const ReadOptions& options);

}  // namespace caravan
