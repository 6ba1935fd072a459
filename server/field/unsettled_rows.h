// Rows of laboratory files that could not be used. They stay in view until a later row or the
// coordinator settles them. Call the functions that take a Database inside a transaction.
#pragma once

#include <string>
#include <vector>

#include "engine/support/warning.h"
#include "server/field/lab_review.h"

namespace caravan {

struct UnsettledRow {
  int64_t id = 0;
  LabRow row;
  RowOutcome::Kind kind = RowOutcome::Kind::kUnreadable;
  Notice why;
};

absl::StatusOr<std::vector<UnsettledRow>> ListUnsettled(Database& database);

// Keeps the rows of a file that were not used, and settles those that its other rows supersede.
absl::Status KeepUnsettled(Database& database, const std::vector<LabRow>& rows,
                           const std::vector<RowOutcome>& outcomes);

// After another try at a row: settles it if it was used, and else notes why not.
absl::Status UpdateUnsettled(Database& database, int64_t id, const LabRow& row,
                             const RowOutcome& outcome);

// Marks those rows as not being results of this survey. One transaction.
absl::Status DismissUnsettled(Survey& survey, absl::string_view actor,
                              const std::vector<int64_t>& ids, const std::string& why);

// Adds a warning if there are any, and returns how many.
absl::StatusOr<int64_t> WarnOfUnsettled(Database& database, Warnings& warnings);

}  // namespace caravan
