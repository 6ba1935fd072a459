#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/cli/commands.h"
#include "server/output/summaries.h"
#include "server/survey/lab_import.h"

namespace caravan {
namespace {

struct LabArguments {
  std::string file;
  LabOptions options;
  bool preview = false;
  bool yes = false;
};

absl::Status RunResults(Program& program, Survey& survey, const LabArguments& arguments) {
  LabOptions options = arguments.options;
  ASSIGN_OR_RETURN(const LabFile file, ReadInput(arguments.file, options.read,
                                                 [&](std::string bytes, const ReadOptions& read) {
                                                   options.read = read;
                                                   return ReadLabFile(std::move(bytes), options);
                                                 }));
  for (const std::string& note : file.notes) Program::Note(note);
  const auto import = [&](LabMode mode) {
    return ImportResults(survey, TerminalUser(), file,
                         std::filesystem::path(arguments.file).filename(), mode);
  };
  if (arguments.preview) return PrintReport(program, import(LabMode::kPreview), LabImportText);
  const bool person_watching =
      isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0 && !program.json();
  if (arguments.yes || !person_watching)
    return PrintReport(program, import(LabMode::kApply), LabImportText);

  ASSIGN_OR_RETURN(const Json preview, import(LabMode::kPreview));
  RETURN_IF_ERROR(PrintReport(program, preview, LabImportText));
  if (preview["changes"].empty()) return absl::OkStatus();
  std::cerr << "Record them? [y/N] ";
  std::string answer;
  std::getline(std::cin, answer);
  if (answer != "y" && answer != "yes") return program.Print({}, "Nothing was recorded.\n");
  ASSIGN_OR_RETURN(const Json done, import(LabMode::kApply));
  return program.Print({}, absl::StrCat("Recorded ", done["changes"].size(), ".\n"));
}

}  // namespace

void AddLaboratoryCommand(Program& program) {
  auto arguments = std::make_shared<LabArguments>();
  LabOptions& options = arguments->options;
  CLI::App& results = AddSurveyCommand(
      program, "results",
      "Import late laboratory results. They change estimates, and never a probability",
      "cultures.csv --preview",
      [&program, arguments](Survey& survey) { return RunResults(program, survey, *arguments); });
  results.add_option("FILE", arguments->file, "CSV or xlsx from a laboratory, ODK Central or Kobo")
      ->required();
  results.add_flag("--preview,--dry-run", arguments->preview, "Only show what would change");
  results.add_flag("-y,--yes", arguments->yes, "At a terminal, do not ask before recording");
  AddColumnOption(results, "--specimen", options.specimen, "Match by the specimen's label");
  AddColumnOption(results, "--person", options.person, "Match by the person's id");
  AddColumnOption(results, "--result", options.result, "That specimen's or person's final result");
  AddColumnOption(results, "--psu", options.psu, "Match by PSU, where only counts were kept");
  AddColumnOption(results, "--positive", options.positive, "That PSU's confirmed cases, in all");
  AddColumnOption(results, "--examined", options.examined,
                  "Its people examined, if that has changed");
  AddColumnOption(results, "--pending", options.pending, "Its results still pending; else none is");
  results
      .add_option("--positive-word", options.positive_words,
                  "A word of the laboratory's that means positive")
      ->allow_extra_args(false);
  results.add_option("--negative-word", options.negative_words, "One that means negative")
      ->allow_extra_args(false);
  AddReadOptions(results, options.read);
}

}  // namespace caravan
