#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/output/summaries.h"
#include "server/output/tables.h"
#include "server/survey/estimates.h"
#include "server/survey/progress.h"
#include "server/survey/verify.h"

namespace caravan {
namespace {

struct ExportArguments {
  std::string table;
  std::string file;
};

absl::Status RunExport(Program& program, Survey& survey, const ExportArguments& arguments) {
  return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    std::vector<std::string> warnings;
    for (const TeamState& team : teams) {
      RETURN_IF_ERROR(At("run `caravan verify`", CheckHashes(team.journal->store())));
      RETURN_IF_ERROR(AddJournalWarnings(team, warnings));
    }
    for (const std::string& warning : warnings) Program::Warn(warning);
    return PrintSheet(program, arguments.table == "draws" ? DrawsSheet(teams) : PsusSheet(teams),
                      arguments.file, {{"table", arguments.table}});
  });
}

absl::Status RunVerify(Program& program, Survey& survey) {
  ASSIGN_OR_RETURN(const Verification report, Verify(survey));
  const std::string hash = absl::BytesToHexString(survey.plan_hash());
  const bool sound = report.faults.empty();
  RETURN_IF_ERROR(program.Print(
      {{"ok", sound},
       {"events", report.events},
       {"draws", report.draws},
       {"plan_hash", hash},
       {"faults", report.faults}},
      sound ? absl::StrCat("Sound: ", Counted(static_cast<int64_t>(report.events), "record"),
                           " intact and ", Counted(static_cast<int64_t>(report.draws), "draw"),
                           " replayed, under the plan\n", hash, "\n")
            : ""));
  if (sound) return absl::OkStatus();
  return Damaged("the survey fails verification:\n  ", absl::StrJoin(report.faults, "\n  "));
}

}  // namespace

void AddResultCommands(Program& program) {
  AddSurveyCommand(program, "status", "Show each team's progress", "", [&program](Survey& survey) {
    return PrintReport(program, SurveyStatus(survey), SurveyStatusText);
  });
  AddSurveyCommand(program, "estimate", "Estimate the prevalence, with 95% limits", "",
                   [&program](Survey& survey) {
                     return PrintReport(program, EstimateSurvey(survey), EstimateText);
                   });
  auto arguments = std::make_shared<ExportArguments>();
  CLI::App& exporter = AddSurveyCommand(
      program, "export", "Write a table as CSV", "--table psus -o psus.csv",
      [&program, arguments](Survey& survey) { return RunExport(program, survey, *arguments); });
  exporter
      .add_option("--table", arguments->table,
                  "draws: every decided PSU; psus: the stops, with weights")
      ->required()
      ->check(CLI::IsMember({"draws", "psus"}));
  exporter.add_option("-o,--output", arguments->file, "A file, in place of standard output");
  AddSurveyCommand(program, "verify", "Check every stored record, and replay every draw", "",
                   [&program](Survey& survey) { return RunVerify(program, survey); });
}

}  // namespace caravan
