#include "absl/strings/str_replace.h"
#include "server/cli/commands.h"
#include "server/output/import_text.h"

namespace caravan {
namespace {

struct ImportArguments {
  std::string file, parents;
  ImportRequest request;
  bool preview = false;
  bool yes = false;
};

absl::Status RunImport(Program& program, Survey& survey, const ImportArguments& arguments) {
  ImportRequest request = arguments.request;
  ASSIGN_OR_RETURN(request.file, ReadNamedFile(arguments.file));
  if (!arguments.parents.empty()) {
    ASSIGN_OR_RETURN(request.options.parents, ReadNamedFile(arguments.parents));
  }
  const bool ask = !arguments.preview && !arguments.yes && program.IsInteractive();
  request.apply = !arguments.preview && !ask;
  ASSIGN_OR_RETURN(const ImportReport report, ImportRecords(survey, TerminalUser(), request));
  for (const Warning& note : report.notes.warnings) Program::Note(note.Text());
  RETURN_IF_ERROR(PrintReport(program, absl::StatusOr<ImportReport>(report), ImportText));
  if (!ask) return absl::OkStatus();
  const bool stopped = !report.faulty.empty() && !request.skip_faulty;
  if (stopped) return Invalid("nothing was imported; mend the faulty rows, or give --skip-faulty");
  if (!Program::Confirm("Import it?")) return program.Print({}, "Nothing was imported.\n");
  request.apply = true;
  RETURN_IF_ERROR(ImportRecords(survey, TerminalUser(), request).status());
  return program.Print({}, "Imported.\n");
}

}  // namespace

void AddImportCommand(Program& program) {
  auto arguments = std::make_shared<ImportArguments>();
  ImportRequest& request = arguments->request;
  CLI::App& command = AddSurveyCommand(
      program, "import",
      "Bring in people, or PSUs' counts, that were recorded with ODK, Kobo or paper. It is safe to "
      "repeat",
      "people.csv --preview",
      [&program, arguments](Survey& survey) { return RunImport(program, survey, *arguments); });
  command
      .add_option("FILE", arguments->file,
                  "CSV or xlsx, with the columns of the people or psus table, or those named below")
      ->required();
  command.add_flag("--preview,--dry-run", arguments->preview, "Only show what would change");
  command.add_flag("-y,--yes", arguments->yes, "At a terminal, do not ask before importing");
  command.add_flag("--replace", request.replace,
                   "Where the survey has another value, use the file's");
  command.add_flag("--skip-faulty", request.skip_faulty,
                   "Import the sound rows, though others are faulty");
  command.add_flag("--leave-open", request.leave_open, "Add the people, and end no stop");
  command.add_flag("--prefix-psu", request.prefix_psu,
                   "Put the PSU's id before each person's, where each PSU numbers them anew");
  command
      .add_option(
          "--parents", arguments->parents,
          "For a repeat group of ODK Central: the file of its submissions, which may hold the PSU")
      ->type_name("FILE");
  command
      .add_option(
          "--means", request.options.means,
          "What a word or code means, such as sex:1=male or age:99=none. It may be repeated")
      ->type_name("COLUMN:WORD=VALUE")
      ->allow_extra_args(false);
  for (const ImportColumn& column : ImportColumns()) {
    const std::string flag = "--" + absl::StrReplaceAll(column.key, {{"_", "-"}}) +
                             (column.key == std::string("person") ? ",--id" : "");
    AddColumnOption(command, flag.c_str(), request.options.columns[column.key], column.help);
  }
  AddReadOptions(command, request.options.read);
}

}  // namespace caravan
