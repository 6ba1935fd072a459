// Which column of a laboratory's table holds what, by its name and by what is in it.
#pragma once

#include <optional>
#include <string>

#include "server/intake/lab_file.h"

namespace caravan {

struct LabColumns {
  using Column = std::optional<size_t>;
  Column specimen, person, psu, result, test, run, positive, examined, pending;
  std::string test_name;  // What the result column's name says of the test.

  // "specimen = Sample ID, result = Test Result"
  Warning Describe(const Table& table) const;
};

absl::StatusOr<LabColumns> ChooseLabColumns(const Table& table, const LabOptions& options);

// Whether a header is one of the usual names for a specimen's label.
bool NamesSpecimen(absl::string_view header);

}  // namespace caravan
