#include "server/field/unsettled_rows.h"

#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"
#include "server/field/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kUnsettledResults = {
    "unsettled_results",
    "{count|laboratory row} could not be used, and may hold cases; they are unsettled until a "
    "coordinator says what they mean, corrects them or dismisses them (`caravan results`)"};

// The row's content, without its file or line.
Json ContentOf(const LabRow& row) {
  Json json = {{"specimen", row.specimen},   {"person", row.person}, {"psu", row.psu},
               {"test_name", row.test_name}, {"run", row.run},       {"fault", row.fault.text}};
  if (row.words) json["words"] = *row.words;
  for (const auto& [key, count] : {std::pair("positive", row.positive),
                                   {"examined", row.examined},
                                   {"pending", row.pending}}) {
    if (count) json[key] = *count;
  }
  return json;
}

LabRow RowOfContent(const Json& json) {
  LabRow row;
  for (const auto& [key, text] : {std::pair("specimen", &row.specimen),
                                  {"person", &row.person},
                                  {"psu", &row.psu},
                                  {"test_name", &row.test_name},
                                  {"run", &row.run},
                                  {"fault", &row.fault.text}})
    *text = json.value(key, "");
  if (json.contains("words")) row.words = json["words"];
  for (const auto& [key, count] : {std::pair("positive", &row.positive),
                                   {"examined", &row.examined},
                                   {"pending", &row.pending}}) {
    if (json.contains(key)) *count = json[key];
  }
  return row;
}

// The column `why` holds a Notice as JSON or, in an older row, only its English.
Notice StoredReason(const std::string& why) {
  const Json json = Json::parse(why, nullptr, false);
  if (json.is_object() && json.contains("values"))
    return {json.value("code", ""), json["values"], json.value("text", "")};
  return NoticeOf(Warning{&messages::kEarlierReason, {{"text", why}}});
}

// Whether a row that was used supersedes an earlier, unused one about the same subject.
bool Answers(const LabRow& later, const LabRow& earlier) {
  const bool same_test =
      later.test_name == earlier.test_name || later.test_name.empty() || earlier.test_name.empty();
  return same_test && (!later.test || IsDefinite(*later.test) || later.words == earlier.words);
}

absl::Status MarkSettled(Database& database, int64_t id) {
  return database.Run("UPDATE unsettled_rows SET state = 'settled' WHERE id = ?", {id});
}

}  // namespace

absl::StatusOr<std::vector<UnsettledRow>> ListUnsettled(Database& database) {
  std::vector<UnsettledRow> rows;
  RETURN_IF_ERROR(database.ForEach(
      "SELECT id, content, source, line, meaning, kind, why FROM unsettled_rows WHERE state = "
      "'open' "
      "ORDER BY id",
      {}, [&](const SqlRow& stored) -> absl::Status {
        const Json content = Json::parse(stored.Text(1), nullptr, false);
        if (!content.is_object() || stored.Integer(5) >= std::ssize(kRowOutcomeNames))
          return Damaged("unsettled laboratory row ", stored.Integer(0), " cannot be read");
        LabRow row = RowOfContent(content);
        row.source = stored.Text(2);
        row.line = static_cast<size_t>(stored.Integer(3));
        if (v1::Test_IsValid(static_cast<int>(stored.Integer(4))))
          row.test = static_cast<v1::Test>(stored.Integer(4));
        const Notice why = StoredReason(stored.Text(6));
        if (!row.fault.text.empty()) row.fault = why;
        rows.push_back({stored.Integer(0), std::move(row),
                        static_cast<RowOutcome::Kind>(stored.Integer(5)), why});
        return absl::OkStatus();
      }));
  return rows;
}

absl::Status KeepUnsettled(Database& database, const std::vector<LabRow>& rows,
                           const std::vector<RowOutcome>& outcomes) {
  ASSIGN_OR_RETURN(const std::vector<UnsettledRow> earlier, ListUnsettled(database));
  std::map<std::string, int64_t> unused;  // How often this file has each content.
  std::multimap<std::string, const LabRow*> used;
  for (size_t i = 0; i < rows.size(); ++i) {
    const LabRow& row = rows[i];
    if (outcomes[i].used() && !earlier.empty()) used.emplace(SubjectKey(row), &row);
    if (outcomes[i].used() || row.test == v1::TEST_PENDING) continue;
    const std::string content = JsonText(ContentOf(row));
    // A file that repeats a row neither doubles it nor undoes its dismissal.
    ASSIGN_OR_RETURN(const int64_t kept,
                     database.Integer("SELECT count(*) FROM unsettled_rows WHERE content = ? AND "
                                      "state != 'settled'",
                                      {content}));
    if (++unused[content] <= kept) continue;
    RETURN_IF_ERROR(
        database.Run("INSERT INTO unsettled_rows VALUES (NULL, 'open', ?, ?, ?, ?, ?, ?)",
                     {content, row.source, row.line, row.test ? int{*row.test} : -1,
                      static_cast<int>(outcomes[i].kind), JsonText(ToJson(outcomes[i].why))}));
  }
  for (const UnsettledRow& open : earlier) {
    const auto [first, last] = used.equal_range(SubjectKey(open.row));
    if (!unused.contains(JsonText(ContentOf(open.row))) &&
        std::any_of(first, last,
                    [&](const auto& entry) { return Answers(*entry.second, open.row); }))
      RETURN_IF_ERROR(MarkSettled(database, open.id));
  }
  return absl::OkStatus();
}

absl::Status UpdateUnsettled(Database& database, int64_t id, const LabRow& row,
                             const RowOutcome& outcome) {
  if (outcome.used() || row.test == v1::TEST_PENDING) return MarkSettled(database, id);
  return database.Run(
      "UPDATE unsettled_rows SET meaning = ?1, kind = ?2, why = ?3 WHERE id = ?4 AND "
      "(meaning != ?1 OR kind != ?2 OR why != ?3)",
      {row.test ? int{*row.test} : -1, static_cast<int>(outcome.kind),
       JsonText(ToJson(outcome.why)), id});
}

absl::Status DismissUnsettled(Survey& survey, absl::string_view actor,
                              const std::vector<int64_t>& ids, const std::string& why) {
  RETURN_IF_ERROR(CheckNote(why));
  Database& database = survey.database();
  return database.Write([&]() -> absl::Status {
    for (const int64_t id : std::set(ids.begin(), ids.end())) {
      ASSIGN_OR_RETURN(const int64_t open, database.Integer("SELECT count(*) FROM unsettled_rows "
                                                            "WHERE id = ? AND state = 'open'",
                                                            {id}));
      if (open == 0) return MakeError(messages::kUnknownRow, {{"row", id}});
      RETURN_IF_ERROR(
          database.Run("UPDATE unsettled_rows SET state = 'dismissed' WHERE id = ?", {id}));
    }
    return survey.Audit(actor, "results",
                        absl::StrCat("dismissed rows ", absl::StrJoin(ids, " "), ": ", why));
  });
}

absl::StatusOr<int64_t> WarnOfUnsettled(Database& database, Warnings& warnings) {
  ASSIGN_OR_RETURN(const int64_t count,
                   database.Integer("SELECT count(*) FROM unsettled_rows WHERE state = 'open'"));
  if (count > 0) warnings.push_back({&kUnsettledResults, {{"count", count}}});
  return count;
}

}  // namespace caravan
