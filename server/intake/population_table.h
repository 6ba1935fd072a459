// A census table to post-stratify to: people by any of stratum, sex and age band.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "server/intake/census_labels.h"
#include "server/intake/read_table.h"

namespace caravan {

struct PopulationTable {
  // A part that the table does not divide by is empty or 0 in every cell.
  struct Cell {
    std::string stratum;
    size_t sex = 0;
    size_t band = 0;  // Into `bands`; one past its end for an unknown age.

    auto operator<=>(const Cell&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
  };
  using Group = std::pair<std::string, size_t>;  // A stratum and a sex.

  bool by_stratum = false;
  bool by_sex = false;
  bool by_age = false;
  std::map<Cell, double> people;
  Warnings notes = {};  // Of how the file was read.
  // Every age is in one. They are those of kAgeBands, except where the table's rows cut across
  // them.
  std::vector<AgeRange> bands = {};
  std::map<Group, AgeRange> ages = {};  // From the youngest to the oldest that each group counts.

  size_t BandOf(std::optional<uint32_t> age) const;
  Cell CellOf(const std::string& stratum, size_t sex, size_t band) const;
  Warning Describe(const Cell& cell) const;
  // Fails if one of `people` lacks a participant's age, or ages that another group has.
  absl::Status CheckCovers(const Cell& cell, uint32_t age) const;
};

// Finer age groups, such as 15-19, are added up into their band. Totals are left out. Ages that are
// missing between two rows are an error.
absl::StatusOr<PopulationTable> ReadPopulationTable(std::string bytes, const ReadOptions& options);

// One of its notes, as a warning of the plan or the estimate that uses it.
Warning InPopulationTable(const Warning& note);

}  // namespace caravan
