// A laboratory's file, or an ODK Central or Kobo export, as rows of results.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/support/error_result.h"
#include "server/intake/read_table.h"
#include "server/intake/result_words.h"

namespace caravan {

// The survey's own labels, each as its LabelKey(). They tell which column holds what.
struct KnownLabels {
  std::unordered_set<std::string> specimens, people, psus;
};

struct LabOptions {
  ReadOptions read;
  // Column names. An empty one is looked for.
  std::string specimen, person, psu, result, positive, examined, pending, test_column, run;
  std::string test_name;  // Of every row.
  Meanings meanings;      // Given for this file.
  Meanings remembered;    // Given for earlier ones.
  const KnownLabels* known = nullptr;
};

struct LabRow {
  std::string source;  // The file's name.
  size_t line = 0;
  std::string specimen, person, psu;
  // A row has a result's words, or else a PSU's count of positives.
  std::optional<std::string> words;
  std::optional<v1::Test> test;  // What the words mean, if that is known.
  std::string test_name, run;
  std::optional<uint64_t> positive, examined, pending;
  Notice fault;  // Why it cannot be used whatever its words mean, or empty.

  std::string Subject() const;
};

struct LabFile {
  std::vector<LabRow> rows;
  std::vector<ResultValue> values;  // Of the result column, the most frequent first.
  Warnings notes;                   // The columns used, and the rows left out.
  bool of_rehearsal = false;        // It has the column that marks a rehearsal's exports.
};

// It asks, as InvalidArgument, where more than one column could be the result or the key.
absl::StatusOr<LabFile> ReadLabFile(std::string bytes, const LabOptions& options);

// The same for labels that differ only in case, spacing, marks, script of digits or leading zeros.
std::string LabelKey(absl::string_view label);

// A test's name as it is stored: its words, folded.
std::string TestName(absl::string_view text);

}  // namespace caravan
