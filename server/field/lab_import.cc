#include "server/field/lab_import.h"

#include <algorithm>
#include <filesystem>

#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/field/messages.h"
#include "server/guide/messages.h"

namespace caravan {
namespace {

constexpr size_t kLabEventBytes = 2'000;  // Small, so that a poor link can carry each to a tablet.
constexpr size_t kMostValuesNamed = 20;

absl::StatusOr<Meanings> RememberedMeanings(Database& database) {
  Meanings meanings;
  RETURN_IF_ERROR(
      database.ForEach("SELECT words, meaning FROM result_meanings", {}, [&](const SqlRow& row) {
        if (v1::Test_IsValid(static_cast<int>(row.Integer(1))))
          meanings[row.Text(0)] = static_cast<v1::Test>(row.Integer(1));
        return absl::OkStatus();
      }));
  return meanings;
}

// Returns what is new, for the audit log.
absl::StatusOr<std::string> Remember(Survey& survey, const LabOptions& options) {
  std::string added;
  for (const auto& [words, meaning] : options.meanings) {
    const auto earlier = options.remembered.find(words);
    if (earlier != options.remembered.end() && earlier->second == meaning) continue;
    RETURN_IF_ERROR(survey.database().Run("INSERT OR REPLACE INTO result_meanings VALUES (?, ?)",
                                          {words, int{meaning}}));
    absl::StrAppend(&added, "; \"", words, "\" means ", kMeaningNames[meaning]);
  }
  return added;
}

absl::Status CheckCodesAreExplained(const std::vector<ResultValue>& values) {
  Warnings codes;
  std::vector<std::string> listed;
  size_t named = 0;
  for (const ResultValue& value : values) {
    if (IsDefinite(value.meaning.value_or(v1::TEST_PENDING))) return absl::OkStatus();
    if (value.meaning || !IsResultCode(value.text) || ++named > kMostValuesNamed) continue;
    listed.push_back(value.text);
    codes.push_back({&messages::kCodeWithRows, {{"text", value.text}, {"count", value.count}}});
  }
  if (codes.empty()) return absl::OkStatus();
  return MakeError(messages::kUnexplainedCodes, {{"codes", listed}, {"counted", codes}});
}

// The unsettled rows as a file, read with the meanings that are known now.
LabFile FileOfUnsettled(const std::vector<UnsettledRow>& unsettled, const LabOptions& options) {
  LabFile file;
  std::map<std::string, ResultValue> values;
  for (const UnsettledRow& kept : unsettled) {
    LabRow& row = file.rows.emplace_back(kept.row);
    if (!row.words) continue;
    const std::string key = ResultKey(*row.words);
    ResultValue& value = values.try_emplace(key, ResultValue{*row.words}).first->second;
    ++value.count;
    if (row.test) value = {value.text, value.count, row.test, ResultValue::Basis::kUsual};
    if (const auto given = options.meanings.find(key); given != options.meanings.end()) {
      value = {value.text, value.count, given->second, ResultValue::Basis::kGiven};
      row.test = given->second;
    } else if (const auto remembered = options.remembered.find(key);
               !row.test && remembered != options.remembered.end() && !IsResultCode(key)) {
      value = {value.text, value.count, remembered->second, ResultValue::Basis::kRemembered};
      row.test = remembered->second;
    }
    if (!options.test_name.empty()) row.test_name = TestName(options.test_name);
  }
  for (auto& entry : values) file.values.push_back(std::move(entry.second));
  return file;
}

void TakeSuggestions(const LabMatcher& matcher, std::vector<LabRow>& rows) {
  for (LabRow& row : rows) {
    std::string label = matcher.Suggest(row);
    if (label.empty()) continue;
    (row.specimen.empty() ? (row.person.empty() ? row.psu : row.person) : row.specimen) =
        std::move(label);
  }
}

absl::Status RecordChanges(Survey& survey, const std::string& team, const LabReport& report) {
  std::vector<v1::Event> events;
  for (size_t i = 0; i < report.outcomes.size(); ++i) {
    const RowOutcome& outcome = report.outcomes[i];
    if (outcome.kind != RowOutcome::Kind::kChange || outcome.team != team) continue;
    const std::string& source = report.file.rows[i].source;
    if (events.empty() || events.back().ByteSizeLong() > kLabEventBytes ||
        events.back().lab_results().source() != source)
      events.emplace_back().mutable_lab_results()->set_source(source);
    v1::LabResults& results = *events.back().mutable_lab_results();
    *results.add_results() = outcome.result;
    if (survey.plan().clusters().people() && outcome.result.counts().positive() > 0)
      results.set_reopens(true);
  }
  ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
  return survey.RecordAll(*journal, std::move(events));
}

absl::Status ImportInto(Survey& survey, const std::vector<TeamState>& teams,
                        absl::string_view actor, LabRequest& request, LabReport& report) {
  Database& database = survey.database();
  const LabMatcher matcher(teams);
  LabOptions& options = request.options;
  options.known = &matcher.known();
  ASSIGN_OR_RETURN(options.remembered, RememberedMeanings(database));
  ASSIGN_OR_RETURN(report.unsettled, ListUnsettled(database));
  ReviewOptions review = {request.withdraw, request.retest, false, !request.file};
  std::string name = "unsettled rows";
  std::string digest;
  if (request.file) {
    name = std::filesystem::path(request.file->name).filename();
    if (!IsUtf8(name) || name.size() >= 200) name = "a file";
    digest = Hash({"laboratory file", name, request.file->sheet, request.file->bytes});
    ASSIGN_OR_RETURN(
        review.seen_before,
        database.Integer("SELECT count(*) FROM result_files WHERE hash = ?", {Blob{digest}}));
    if (!request.file->sheet.empty()) options.read.sheet = request.file->sheet;
    absl::StatusOr<LabFile> file = ReadLabFile(std::move(request.file->bytes), options);
    RETURN_IF_ERROR(At(request.file->name, file.status()));
    if (file->of_rehearsal && !survey.plan().rehearsal())
      return At(request.file->name, MakeError(messages::kImportOfRehearsal));
    report.file = *std::move(file);
    for (LabRow& row : report.file.rows) row.source = name;
    if (report.applied)
      RETURN_IF_ERROR(At(request.file->name, CheckCodesAreExplained(report.file.values)));
  } else {
    report.file = FileOfUnsettled(report.unsettled, options);
  }
  std::vector<LabRow>& rows = report.file.rows;
  if (request.use_suggestions) TakeSuggestions(matcher, rows);
  report.outcomes = ReviewRows(matcher, rows, review);
  if (!report.applied) return absl::OkStatus();

  for (const std::string& team : survey.plan().teams())
    RETURN_IF_ERROR(RecordChanges(survey, team, report));
  ASSIGN_OR_RETURN(const std::string new_meanings, Remember(survey, options));
  if (request.file) {
    RETURN_IF_ERROR(KeepUnsettled(database, rows, report.outcomes));
    if (!review.seen_before)
      RETURN_IF_ERROR(database.Run("INSERT INTO result_files VALUES (?)", {Blob{digest}}));
  }
  for (size_t i = 0; !request.file && i < rows.size(); ++i)
    RETURN_IF_ERROR(UpdateUnsettled(database, report.unsettled[i].id, rows[i], report.outcomes[i]));
  ASSIGN_OR_RETURN(report.unsettled, ListUnsettled(database));
  const size_t changes = report.Count(RowOutcome::Kind::kChange);
  if (changes == 0 && new_meanings.empty()) return absl::OkStatus();
  return survey.Audit(
      actor, "results",
      absl::StrCat(name, ": ", changes, " recorded of ", rows.size(), " rows", new_meanings));
}

}  // namespace

size_t LabReport::Count(RowOutcome::Kind kind) const {
  return static_cast<size_t>(
      std::count_if(outcomes.begin(), outcomes.end(),
                    [kind](const RowOutcome& row) { return row.kind == kind; }));
}

absl::StatusOr<LabReport> ImportResults(Survey& survey, absl::string_view actor,
                                        LabRequest request) {
  LabReport report;
  report.applied = request.mode == LabMode::kApply;
  const auto work = [&] {
    return survey.ReadTeams([&](const std::vector<TeamState>& teams) {
      return ImportInto(survey, teams, actor, request, report);
    });
  };
  RETURN_IF_ERROR(report.applied ? survey.FoldThenWrite(work) : work());
  return report;
}

}  // namespace caravan
