#include "engine/support/status.h"
#include "server/cli/commands.h"
#include "server/cli/estimate_arguments.h"
#include "server/report/report.h"

namespace caravan {
namespace {

struct ReportArguments : EstimateArguments {
  std::string output;
  ReportOptions report;
};

absl::Status RunReport(Program& program, Survey& survey, ReportArguments& arguments) {
  RETURN_IF_ERROR(arguments.ReadFiles());
  ASSIGN_OR_RETURN(const std::string html, MakeReport(survey, arguments.options, arguments.report));
  const std::string& file = arguments.output;
  RETURN_IF_ERROR(WritePage(file, html));
  return program.Print({{"file", file}}, absl::StrCat("Wrote ", file, ".\n"));
}

}  // namespace

void AddReportCommand(Program& program) {
  auto arguments = std::make_shared<ReportArguments>();
  CLI::App& command = AddSurveyCommand(
      program, "report", "Write the survey's report, as one HTML file that prints well",
      "-o report.html",
      [&program, arguments](Survey& survey) { return RunReport(program, survey, *arguments); });
  command.add_option("-o,--output", arguments->output, "The file to write")->required();
  command.add_option("--language", arguments->report.language,
                     "The report's language: en for English, or fr for French (default: en)");
  AddCount(command, "--hide-below", arguments->report.hide_below,
           "Hide counts of people under this number, such as 5, and whatever could give them away");
  arguments->AddChoices(command);
  arguments->AddLimits(command);
}

}  // namespace caravan
