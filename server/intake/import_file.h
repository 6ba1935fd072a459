// People, or PSUs' counts, that were recorded with ODK, Kobo or paper.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/intake/read_table.h"

namespace caravan {

constexpr size_t kMaxImportRows = 500'000;

struct ImportColumn {
  enum class Of { kBoth, kPeople, kCounts };
  const char* key;  // With dashes, its flag.
  Of of;
  const char* help;
  std::vector<const char*> usual;
};
const std::vector<ImportColumn>& ImportColumns();

struct ImportOptions {
  ReadOptions read;
  std::map<std::string, std::string> columns;  // Names, by key. An empty one is looked for.
  std::vector<std::string> means;              // Each is KEY:WORD=VALUE.
  // The submissions that a repeat group's rows belong to. A Kobo workbook has its own.
  std::optional<NamedFile> parents;
};

struct ImportRow {
  size_t line = 0;
  // By key, in Caravan's own words and digits. A cell that is blank has no entry.
  std::map<std::string, std::string> values;
  absl::Status fault;  // Why it cannot be used.

  std::string Get(const std::string& key) const;
  // Its person, or else its PSU.
  std::string Subject() const {
    return values.contains("person") ? "person " + Get("person") : "PSU " + Get("psu");
  }
};

// One distinct word or code of a column.
struct ImportValue {
  std::string field, value;
  uint64_t count = 0;
  std::optional<std::string> means;  // Empty for no value, and nothing where it is not understood.
  std::vector<std::string> choices;
  CARAVAN_JSON_FIELDS(ImportValue, field, value, count, means, choices)
};

struct ImportFile {
  bool of_people = true;
  bool of_rehearsal = false;  // It has the column that marks a rehearsal's exports.
  std::vector<ImportRow> rows;
  Named<std::string> columns;  // The header that was taken for each key.
  std::vector<ImportValue> values;
  Warnings notes;
};

// It is of counts if it has a column of people examined and none that names a person.
absl::StatusOr<ImportFile> ReadImportFile(const std::string& bytes, const ImportOptions& options);

}  // namespace caravan
