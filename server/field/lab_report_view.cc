#include "server/field/lab_report_view.h"

namespace caravan {

LabReportView ViewLabReport(const LabReport& report) {
  LabReportView view;
  view.applied = report.applied;
  view.rows = report.file.rows.size();
  view.notes = WarningTexts(report.file.notes);
  view.note_notices = {report.file.notes};
  for (size_t i = 0; i < report.outcomes.size(); ++i) {
    const RowOutcome& outcome = report.outcomes[i];
    LabRowView row = {report.file.rows[i].line, report.file.rows[i].Subject(), outcome.why.text};
    if (!row.why.empty()) row.reason = outcome.why;
    switch (outcome.kind) {
      case RowOutcome::Kind::kChange:
        view.changes.push_back({{row},
                                outcome.team,
                                outcome.before.text,
                                outcome.after.text,
                                outcome.result.test_name(),
                                outcome.result.words(),
                                outcome.before,
                                outcome.after});
        break;
      case RowOutcome::Kind::kUnchanged:
        ++view.unchanged;
        break;
      case RowOutcome::Kind::kUnmatched:
        view.unmatched.push_back(row);
        break;
      case RowOutcome::Kind::kConflicting:
        view.conflicting.push_back(row);
        break;
      case RowOutcome::Kind::kUnreadable:
        view.unreadable.push_back(row);
        break;
    }
  }
  for (const ResultValue& value : report.file.values)
    view.values.push_back({value.text, value.count, value.meaning, value.basis});
  for (const UnsettledRow& kept : report.unsettled) {
    view.unsettled.push_back({kept.id, kept.row.source, kept.row.line, kept.row.Subject(),
                              kept.row.words, kept.kind, kept.why.text, kept.why});
  }
  return view;
}

}  // namespace caravan
