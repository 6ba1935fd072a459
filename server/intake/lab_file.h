// A laboratory's file, or an ODK Central or Kobo export, as rows of results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "caravan/v1/events.pb.h"
#include "server/intake/read_table.h"

namespace caravan {

struct LabOptions {
  ReadOptions read;
  // Column names. An empty one is looked for under its usual names.
  std::string specimen, person, psu, result, positive, examined, pending;
  // The laboratory's own words, beside the usual ones.
  std::vector<std::string> positive_words, negative_words;
};

struct LabRow {
  size_t line = 0;
  std::string specimen, person, psu;
  // A row has a test result, or else a PSU's count of positives.
  std::optional<v1::Test> test;
  std::optional<uint64_t> positive, examined, pending;
  std::string fault;  // Why it cannot be used, or empty.

  std::string Subject() const;
};

struct LabFile {
  std::vector<LabRow> rows;
  std::vector<std::string> notes;  // The columns used, and the rows left out.
};

absl::StatusOr<LabFile> ReadLabFile(std::string bytes, const LabOptions& options);

}  // namespace caravan
