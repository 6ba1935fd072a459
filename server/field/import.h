// Bringing people, or PSUs' counts, that were recorded elsewhere into the teams' journals.
#pragma once

#include <string>
#include <vector>

#include "engine/support/error_result.h"
#include "server/intake/import_file.h"
#include "server/store/survey.h"

namespace caravan {

struct ImportRequest {
  NamedFile file;
  ImportOptions options;
  bool apply = false;        // Otherwise it is a preview, and changes nothing.
  bool replace = false;      // The file's values win over those that the survey has.
  bool skip_faulty = false;  // Otherwise one faulty row stops all.
  bool leave_open = false;   // People end no stop.
  bool prefix_psu = false;   // People are numbered anew in each PSU.
};

struct RowNote {
  uint64_t line = 0;
  std::string subject, why;
  Notice reason;  // `why`, with its code and values.
  CARAVAN_JSON_FIELDS(RowNote, line, subject, why, reason)

  static RowNote Of(const ImportRow& row, const absl::Status& why) {
    return {row.line, row.Subject(), std::string(why.message()), NoticeOf(why)};
  }
};

struct ImportReport {
  std::string kind;  // "people" or "counts".
  bool applied = false;
  uint64_t rows = 0, added = 0, updated = 0, unchanged = 0;
  uint64_t ignored = 0;  // Rows with no result yet, and those that an export marks as not counted.
  uint64_t closed = 0;   // Stops that it ended.
  uint64_t left_open = 0;          // The survey's stops that have not ended afterwards.
  std::vector<RowNote> differing;  // The survey's values were kept.
  std::vector<RowNote> faulty;
  Named<std::string> columns;
  std::vector<ImportValue> values;
  NoticeList notes;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(ImportReport, kind, applied, rows, added, updated, unchanged, ignored, closed,
                      left_open, differing, faulty, columns, values, notes, warnings)
};

// All of it is recorded, or none. It fills in what the survey lacks, so the same file again changes
// nothing. In a fixed-size sample it also ends the stops where no tablet has recorded anything.
absl::StatusOr<ImportReport> ImportRecords(Survey& survey, absl::string_view actor,
                                           const ImportRequest& request);

// What the two kinds of import share: one team's rows, each with its PSU's own id.
struct TeamImport {
  Survey& survey;
  TeamJournal& journal;
  const ImportRequest& request;
  const std::vector<const ImportRow*>& rows;
  ImportReport& report;
};
absl::Status ImportPeople(const TeamImport& team);
absl::Status ImportCounts(const TeamImport& team);

}  // namespace caravan
