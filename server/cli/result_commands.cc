#include "engine/support/files.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/analysis/estimates.h"
#include "server/cli/commands.h"
#include "server/cli/estimate_arguments.h"
#include "server/monitor/forecast.h"
#include "server/monitor/progress.h"
#include "server/output/codebook.h"
#include "server/output/estimate_text.h"
#include "server/output/exports.h"
#include "server/output/formats.h"
#include "server/output/summaries.h"
#include "server/report/report.h"

namespace caravan {
namespace {

struct ResultArguments : EstimateArguments {
  std::vector<std::string> dates;
  std::string table;
  std::string output;
  std::string format;
  bool codebook = false;
  bool replicates = false;
  AnswersWanted answers;
  ReportOptions report;
};

absl::Status RunEstimate(Program& program, Survey& survey, ResultArguments& arguments) {
  RETURN_IF_ERROR(arguments.ReadFiles());
  arguments.options.analysis.with_private = true;
  std::vector<int64_t> days;
  for (const std::string& date : arguments.dates) {
    ASSIGN_OR_RETURN(const int64_t start, ParseDate(date));
    days.push_back(start + 86'400'000 - 1);
  }
  ASSIGN_OR_RETURN(const EstimateResult estimate,
                   days.empty() ? EstimateSurvey(survey, arguments.options)
                                : EstimateSeries(survey, arguments.options, days));
  RETURN_IF_ERROR(program.Print(ToJson(estimate), EstimateText(estimate)));
  for (const Warning& warning : estimate.warnings) Program::Warn(warning.Text());
  return absl::OkStatus();
}

void AddEstimateCommand(Program& program) {
  auto arguments = std::make_shared<ResultArguments>();
  EstimateOptions& options = arguments->options;
  CLI::App& estimate = AddSurveyCommand(
      program, "estimate", "Estimate the prevalence, with 95% limits", "--post-stratify census.csv",
      [&program, arguments](Survey& survey) { return RunEstimate(program, survey, *arguments); });
  arguments->AddChoices(estimate);
  arguments->AddLimits(estimate);
  estimate
      .add_option("--as-of", arguments->dates,
                  "Only what was recorded by the end of that day, in UTC; several give a series")
      ->type_name("DATE,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  estimate
      .add_option("--domain-sizes", arguments->sizes_file,
                  "ACS over people: a table of domain, date and population")
      ->type_name("FILE");
  estimate
      .add_option("--red", options.red_from,
                  "ACS: cases at the first test that make a domain red (5)")
      ->transform(WholeNumber());
  estimate.add_option("--orange", options.orange_from, "ACS: cases in all that make it orange (1)")
      ->transform(WholeNumber());
}

absl::Status RunExport(Program& program, Survey& survey, ResultArguments& arguments) {
  RETURN_IF_ERROR(arguments.ReadFiles());
  Warnings warnings;
  RETURN_IF_ERROR(WithTable(survey, arguments.table,
                            {arguments.options.analysis, arguments.replicates, arguments.answers},
                            warnings, [&](const Sheet& sheet) {
                              return WriteTable(
                                  program, arguments.codebook ? CodebookOf(sheet) : sheet,
                                  arguments.output, arguments.format, {{"table", arguments.table}});
                            }));
  for (const Warning& warning : warnings) Program::Warn(warning.Text());
  return absl::OkStatus();
}

absl::Status RunReport(Program& program, Survey& survey, ResultArguments& arguments) {
  RETURN_IF_ERROR(arguments.ReadFiles());
  ASSIGN_OR_RETURN(const std::string html, MakeReport(survey, arguments.options, arguments.report));
  const std::string& file = arguments.output;
  RETURN_IF_ERROR(WritePage(file, html));
  return program.Print({{"file", file}}, absl::StrCat("Wrote ", file, ".\n"));
}

void AddReportCommand(Program& program) {
  auto arguments = std::make_shared<ResultArguments>();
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

void AddExportCommand(Program& program) {
  auto arguments = std::make_shared<ResultArguments>();
  CLI::App& exporter = AddSurveyCommand(
      program, "export", "Write a table with its weights: CSV, xlsx, GeoJSON, Stata or SPSS",
      "--table psus -o psus.csv",
      [&program, arguments](Survey& survey) { return RunExport(program, survey, *arguments); });
  exporter
      .add_option("--table", arguments->table,
                  "draws: every decided PSU; psus: the stops; households: those listed; people: "
                  "everyone enumerated; "
                  "results: every laboratory result; answers: a questionnaire's")
      ->required()
      ->check(CLI::IsMember({"draws", "psus", "households", "people", "results", "answers"}));
  exporter.add_option("-o,--output", arguments->output, "A file, in place of standard output");
  exporter.add_option("--format", arguments->format, "By default the file's ending, or csv")
      ->check(CLI::IsMember(std::vector<std::string>(kFormats.begin(), kFormats.end())));
  exporter.add_option("--form", arguments->answers.form,
                      "For answers: the form's id, where there are several");
  exporter.add_option("--repeat", arguments->answers.repeat,
                      "For answers: a repeat, with a row for each time that it was filled");
  exporter.add_flag("--private", arguments->answers.with_private,
                    "For answers: with those that are marked private");
  exporter.add_flag("--codebook", arguments->codebook,
                    "In place of the table, what its columns mean");
  exporter.add_flag(
      "--replicates", arguments->replicates,
      "For people or psus: add the headline's weights, and replicate weights for its variance");
  arguments->AddChoices(exporter);
}

}  // namespace

void AddResultCommands(Program& program) {
  AddSurveyCommand(program, "status", "Show each team's progress", "", [&program](Survey& survey) {
    return PrintReport(program, SurveyStatus(survey), SurveyStatusText);
  });
  AddEstimateCommand(program);
  AddSurveyCommand(program, "forecast", "Show where each team may go next. Keep it from the teams",
                   "", [&program](Survey& survey) {
                     return PrintReport(program, ForecastSurvey(survey), ForecastText);
                   });
  AddExportCommand(program);
  AddReportCommand(program);
}

}  // namespace caravan
