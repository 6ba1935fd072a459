#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/field/lab_report_view.h"
#include "server/output/lab_text.h"

namespace caravan {
namespace {

struct LabArguments {
  std::string file;
  LabRequest request;
  std::vector<std::string> means, positive_words, negative_words;
  std::vector<int64_t> dismiss;
  std::string why;
  bool preview = false;
  bool yes = false;
};

absl::Status PrintImport(Program& program, const LabReport& report, bool from_file) {
  for (const Warning& note : report.file.notes) Program::Note(note.Text());
  std::string text =
      from_file || report.Count(RowOutcome::Kind::kChange) > 0 ? LabImportText(report) : "";
  if (!from_file) text += UnsettledText(report.unsettled);
  RETURN_IF_ERROR(program.Print(ToJson(ViewLabReport(report)), text));
  if (from_file && report.applied && !report.unsettled.empty()) {
    Program::Warn(
        absl::StrCat(Counted(std::ssize(report.unsettled), "row"),
                     " unsettled; `caravan results` with no file lists and settles them"));
  }
  return absl::OkStatus();
}

absl::Status RunResults(Program& program, Survey& survey, const LabArguments& arguments) {
  LabRequest request = arguments.request;
  for (const auto& [words, ending] : {std::pair(&arguments.means, ""),
                                      {&arguments.positive_words, "=positive"},
                                      {&arguments.negative_words, "=negative"}}) {
    for (const std::string& word : *words)
      RETURN_IF_ERROR(AddMeaning(word + ending, request.options.meanings));
  }
  if (!arguments.file.empty()) {
    ASSIGN_OR_RETURN(request.file, ReadNamedFile(arguments.file));
  }
  if (!arguments.dismiss.empty())
    RETURN_IF_ERROR(DismissUnsettled(survey, TerminalUser(), arguments.dismiss, arguments.why));
  const bool ask = !arguments.preview && !arguments.yes && program.IsInteractive();
  request.mode = arguments.preview || ask ? LabMode::kPreview : LabMode::kApply;
  ASSIGN_OR_RETURN(const LabReport report, ImportResults(survey, TerminalUser(), request));
  RETURN_IF_ERROR(PrintImport(program, report, request.file.has_value()));
  if (!ask) return absl::OkStatus();
  // With nothing to record, the meanings and the unused rows are still kept.
  if (report.Count(RowOutcome::Kind::kChange) > 0 && !Program::Confirm("Record them?"))
    return program.Print({}, "Nothing was recorded.\n");
  request.mode = LabMode::kApply;
  ASSIGN_OR_RETURN(const LabReport done, ImportResults(survey, TerminalUser(), request));
  return program.Print({}, absl::StrCat("Recorded ", done.Count(RowOutcome::Kind::kChange),
                                        ". Unsettled rows: ", done.unsettled.size(), ".\n"));
}

void AddCasesCommand(Program& program) {
  auto ways = std::make_shared<std::vector<std::string>>();
  auto any = std::make_shared<bool>(false);
  CLI::App& cases = AddSurveyCommand(
      program, "cases", "Show or set which laboratory results make a case",
      "--positive culture --positive xpert+xpert", [&program, ways, any](Survey& survey) {
        if (*any || !ways->empty())
          RETURN_IF_ERROR(SetCaseDefinition(survey, TerminalUser(), *ways));
        return survey.ReadTeams([&](const std::vector<TeamState>& teams) {
          const CaseDefinitionView view = ViewCaseDefinition(teams);
          for (const Warning& warning : view.warnings) Program::Warn(warning.Text());
          return program.Print(ToJson(view), CaseDefinitionText(view));
        });
      });
  cases
      .add_option("--positive", *ways,
                  "Tests that make a case when all are positive; `field` is the team's own. Repeat "
                  "it for each way to be a case")
      ->type_name("TEST[+TEST...]")
      ->allow_extra_args(false);
  cases.add_flag("--any", *any, "Any positive that was not withdrawn (the default)")
      ->excludes("--positive");
}

}  // namespace

void AddLaboratoryCommand(Program& program) {
  auto arguments = std::make_shared<LabArguments>();
  LabRequest& request = arguments->request;
  LabOptions& options = request.options;
  CLI::App& results = AddSurveyCommand(
      program, "results",
      "Import late laboratory results. They change estimates, and never a probability",
      "cultures.csv --preview",
      [&program, arguments](Survey& survey) { return RunResults(program, survey, *arguments); });
  results.add_option(
      "FILE", arguments->file,
      "CSV or xlsx from a laboratory, ODK Central or Kobo. Without one, the unsettled "
      "rows of earlier files are tried again and listed");
  results.add_flag("--preview,--dry-run", arguments->preview, "Only show what would change");
  results.add_flag("-y,--yes", arguments->yes, "At a terminal, do not ask before recording");
  AddColumnOption(results, "--specimen", options.specimen, "Match by the specimen's label");
  AddColumnOption(results, "--person", options.person, "Match by the person's id");
  AddColumnOption(results, "--result", options.result, "That specimen's or person's result");
  AddColumnOption(results, "--test-column", options.test_column, "Which test each row is of");
  AddColumnOption(results, "--run", options.run,
                  "Tells repeats of one test apart: a number or a date");
  AddColumnOption(results, "--psu", options.psu, "Match by PSU, where only counts were kept");
  AddColumnOption(results, "--positive", options.positive, "That PSU's confirmed cases, in all");
  AddColumnOption(results, "--examined", options.examined,
                  "That PSU's people examined, if the number has changed");
  AddColumnOption(results, "--pending", options.pending,
                  "That PSU's results still pending (default: 0)");
  results
      .add_option("--means", arguments->means,
                  "What a word or code of the laboratory's means. The survey remembers it. It may "
                  "be repeated")
      ->type_name("WORD=positive|negative|none|pending")
      ->allow_extra_args(false);
  results
      .add_option("--positive-word", arguments->positive_words, "The same as --means WORD=positive")
      ->allow_extra_args(false);
  results
      .add_option("--negative-word", arguments->negative_words, "The same as --means WORD=negative")
      ->allow_extra_args(false);
  results
      .add_option("--test", options.test_name,
                  "The test that all rows are of, such as culture. A result corrects only earlier "
                  "ones of its own test")
      ->type_name("NAME");
  results.add_flag(
      "--withdraw", request.withdraw,
      "Let a row with no result, such as \"contaminated\", withdraw its test's earlier result");
  results.add_flag_function(
      "--retest,!--first-test", [&request](int64_t count) { request.retest = count > 0; },
      "ACS over people: the rows are of retests, or of first tests");
  results.add_flag("--use-suggestions", request.use_suggestions,
                   "Match labels that differ only in case, spaces, marks or leading zeros");
  CLI::Option* why = results.add_option("--why", arguments->why, "The reason for --dismiss");
  AddList(results, "--dismiss", arguments->dismiss,
          "Unsettled rows that are not results of this survey")
      ->type_name("ROW,...")
      ->needs(why)
      ->excludes("--preview", "FILE");
  AddReadOptions(results, options.read);
  AddCasesCommand(program);
}

}  // namespace caravan
