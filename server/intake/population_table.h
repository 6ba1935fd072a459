// A census table to post-stratify to: people by any of stratum, sex and age band.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/intake/read_table.h"

namespace caravan {

struct PopulationTable {
  // A part that the table does not divide by is empty or 0 in every cell.
  struct Cell {
    std::string stratum;
    size_t sex = 0;
    size_t band = 0;

    auto operator<=>(const Cell&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
  };

  bool by_stratum = false;
  bool by_sex = false;
  bool by_age = false;
  std::map<Cell, double> people;
  std::vector<std::string> notes = {};  // Of how the file was read.

  Cell CellOf(const std::string& stratum, size_t sex, size_t band) const;
  std::string Describe(const Cell& cell) const;
};

// Finer age groups, such as 15-19, are added up into their band.
absl::StatusOr<PopulationTable> ReadPopulationTable(std::string bytes, const ReadOptions& options);

}  // namespace caravan
