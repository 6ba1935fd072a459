#include "server/monitor/acknowledgements.h"

#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/text.h"
#include "server/monitor/field_rates.h"
#include "server/monitor/progress.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

// Leaves out what moves by itself: the length of a silence, a clock's error to the millisecond, and
// the share that an outlier is compared with.
absl::StatusOr<std::string> KeyOfWarning(Survey& survey, const Warning& warning) {
  Json values = warning.values;
  values.erase("usual");
  if (values.contains("since")) values.erase("ms");
  if (values.contains("ms")) values["ms"] = DurationText(values["ms"].get<int64_t>());
  if (absl::string_view(warning.kind->code) == "unsettled_results") {
    // As many other rows are another matter.
    ASSIGN_OR_RETURN(
        values["latest"],
        survey.database().Integer("SELECT max(id) FROM unsettled_rows WHERE state = 'open'"));
  }
  return absl::BytesToHexString(Hash({warning.kind->code, JsonText(values)}).substr(0, 12));
}

absl::StatusOr<std::map<std::string, Warning>> WarningsByKey(Survey& survey) {
  std::map<std::string, Warning> by_key;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    ASSIGN_OR_RETURN(SurveyProgress status, StatusOfTeams(survey, teams));
    CompareRates(teams, status.warnings);
    for (const Warning& warning : status.warnings) {
      ASSIGN_OR_RETURN(const std::string key, KeyOfWarning(survey, warning));
      by_key.emplace(key, warning);
    }
    return absl::OkStatus();
  }));
  return by_key;
}

}  // namespace

absl::StatusOr<std::vector<AttentionItem>> WithAcknowledgements(Survey& survey,
                                                                const Warnings& warnings,
                                                                Audience reader) {
  std::vector<AttentionItem> items;
  for (const Warning& warning : warnings) {
    AttentionItem item = {NoticeOf(warning), "", {}};
    ASSIGN_OR_RETURN(item.key, KeyOfWarning(survey, warning));
    RETURN_IF_ERROR(survey.database().ForEach(
        "SELECT account, unix_ms, note FROM acknowledgements WHERE warning = ?", {item.key},
        [&](const SqlRow& row) {
          const bool whole = reader == Audience::kCoordinator;
          item.acknowledged = {whole ? row.Text(0) : "", UtcText(row.Integer(1)),
                               whole ? row.Text(2) : ""};
          return absl::OkStatus();
        }));
    items.push_back(std::move(item));
  }
  return items;
}

absl::Status Acknowledge(Survey& survey, absl::string_view actor, const std::string& key,
                         const std::optional<std::string>& note) {
  if (note && !absl::StripAsciiWhitespace(*note).empty()) RETURN_IF_ERROR(CheckNote(*note));
  ASSIGN_OR_RETURN(const auto current, WarningsByKey(survey));
  const auto found = current.find(key);
  if (found == current.end()) return MakeError(messages::kWarningGone);
  const std::string text = found->second.Text();
  Database& database = survey.database();
  return database.Write([&]() -> absl::Status {
    if (!note) {
      RETURN_IF_ERROR(database.Run("DELETE FROM acknowledgements WHERE warning = ?", {key}));
      return survey.Audit(actor, "reopen warning", text);
    }
    RETURN_IF_ERROR(database.Run("INSERT OR REPLACE INTO acknowledgements VALUES (?, ?, ?, ?)",
                                 {key, actor, survey.environment().Now().unix_ms, *note}));
    return survey.Audit(actor, "acknowledge", absl::StrCat(text, note->empty() ? "" : ": ", *note));
  });
}

}  // namespace caravan
