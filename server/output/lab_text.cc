#include "server/output/lab_text.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/support/text.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

constexpr size_t kChangesListed = 30;

std::string ValuesText(const std::vector<ResultValue>& values) {
  constexpr std::array<const char*, 4> kMeanings = {"no result", "pending", "negative", "positive"};
  constexpr std::array<const char*, 4> kBases = {"", "", "(as you said before)", "(as you say)"};
  std::vector<std::vector<std::string>> rows = {{"The file says", "Rows", "Taken to mean", ""}};
  for (const ResultValue& value : values) {
    rows.push_back({value.text.empty() ? "(blank)" : value.text, absl::StrCat(value.count),
                    value.meaning ? kMeanings[*value.meaning] : "NOT KNOWN: say it with --means",
                    kBases[static_cast<size_t>(value.basis)]});
  }
  return values.empty() ? "" : AlignedText(rows, "lrll") + "\n";
}

}  // namespace

std::string LabImportText(const LabReport& report) {
  using Kind = RowOutcome::Kind;
  const size_t changes = report.Count(Kind::kChange);
  std::map<std::string, int64_t> kinds;
  std::vector<std::vector<std::string>> rows;
  for (const bool used : {true, false}) {
    for (size_t i = 0; i < report.outcomes.size(); ++i) {
      const RowOutcome& outcome = report.outcomes[i];
      if (outcome.used() != used || outcome.kind == Kind::kUnchanged) continue;
      std::string what =
          absl::StrCat("NOT USED, ", kRowOutcomeNames[static_cast<size_t>(outcome.kind)], ": ",
                       outcome.why.text);
      if (used) {
        what = absl::StrReplaceAll(outcome.before.text + " -> " + outcome.after.text, {{"_", " "}});
        ++kinds[what];
        // A result that overturns another is always worth a line of its own.
        const bool routine =
            outcome.before.text == "pending" || outcome.before.text == outcome.after.text;
        if (routine && outcome.why.text.empty() && changes > kChangesListed) continue;
        if (!outcome.why.text.empty()) absl::StrAppend(&what, ": ", outcome.why.text);
      }
      rows.push_back(
          {absl::StrCat("line ", report.file.rows[i].line), report.file.rows[i].Subject(), what});
    }
  }
  std::string text = ValuesText(report.file.values) + AlignedText(rows, "lll");
  if (changes > kChangesListed) {
    for (const auto& [what, count] : kinds) absl::StrAppend(&text, count, " times ", what, "\n");
  }
  return absl::StrCat(text, Counted(std::ssize(report.file.rows), "row"), ": ", changes,
                      report.applied ? " recorded, " : " to record, ",
                      report.Count(Kind::kUnchanged), " with nothing new, ",
                      report.Count(Kind::kUnmatched), " unmatched, ",
                      report.Count(Kind::kConflicting), " conflicting, ",
                      report.Count(Kind::kUnreadable), " unreadable.\n");
}

std::string UnsettledText(const std::vector<UnsettledRow>& unsettled) {
  if (unsettled.empty()) return "No laboratory row is unsettled.\n";
  std::vector<std::vector<std::string>> rows = {
      {"Row", "File", "Line", "About", "It says", "Why it is not used"}};
  for (const UnsettledRow& kept : unsettled) {
    rows.push_back({absl::StrCat(kept.id), kept.row.source, absl::StrCat(kept.row.line),
                    kept.row.Subject(), kept.row.words.value_or("-"), kept.why.text});
  }
  return AlignedText(rows, "rlrlll") +
         "\nSettle them with --means, --use-suggestions or a corrected file, or with --dismiss ROW "
         "--why REASON.\n";
}

std::string CaseDefinitionText(const CaseDefinitionView& view) {
  std::vector<std::vector<std::string>> rows = {{"Test", "Results", "Positive"}};
  for (const TestResults& test : view.tests)
    rows.push_back({test.test.empty() ? "(no name)" : test.test, absl::StrCat(test.results),
                    absl::StrCat(test.positive)});
  return absl::StrCat("A case is someone with ",
                      view.ways.empty()
                          ? "any positive result that was not withdrawn"
                          : "positive results of: " + absl::StrJoin(view.ways, ", or "),
                      ".\n", view.tests.empty() ? "" : "\n" + AlignedText(rows, "lrr"));
}

}  // namespace caravan
