// A laboratory import as `results --json` and the dashboard show it.
#pragma once

#include "engine/support/json_fields.h"
#include "server/field/lab_import.h"

namespace caravan {

struct LabRowView {
  size_t line = 0;
  std::string subject, why;
  Omittable<Notice> reason = {};  // `why`, with its code and values.
  CARAVAN_JSON_FIELDS(LabRowView, line, subject, why, reason)
};

struct LabChangeView {
  Inline<LabRowView> row;
  std::string team, from, to, test_name, words;
  Notice from_notice, to_notice;  // For a page to word.
  CARAVAN_JSON_FIELDS(LabChangeView, row, team, from, to, test_name, words, from_notice, to_notice)
};

struct LabValueView {
  std::string value;
  size_t count = 0;
  std::optional<Word<kMeaningNames>> means;
  Word<kBasisNames> basis;
  CARAVAN_JSON_FIELDS(LabValueView, value, count, means, basis)
};

struct UnsettledRowView {
  int64_t id = 0;
  std::string file;
  size_t line = 0;
  std::string subject;
  std::optional<std::string> words;
  Word<kRowOutcomeNames> kind;
  std::string why;
  Notice reason;
  CARAVAN_JSON_FIELDS(UnsettledRowView, id, file, line, subject, words, kind, why, reason)
};

struct LabReportView {
  bool applied = false;
  size_t rows = 0;
  std::vector<std::string> notes;
  NoticeList note_notices;  // `notes`, with their codes and values.
  std::vector<LabChangeView> changes;
  std::vector<LabRowView> unmatched, conflicting, unreadable;
  std::vector<LabValueView> values;
  std::vector<UnsettledRowView> unsettled;
  size_t unchanged = 0;
  CARAVAN_JSON_FIELDS(LabReportView, applied, rows, notes, note_notices, changes, unmatched,
                      conflicting, unreadable, values, unsettled, unchanged)
};
LabReportView ViewLabReport(const LabReport& report);

}  // namespace caravan
