#include "server/cli/commands.h"

#include <pwd.h>
#include <unistd.h>

#include <iostream>
#include <sstream>

#include "absl/strings/match.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/output/formats.h"
#include "server/output/html.h"

namespace caravan {

CLI::App& AddSurveyCommand(Program& program, const std::string& name,
                           const std::string& description, const std::string& example,
                           std::function<absl::Status(Survey&)> run) {
  auto path = std::make_shared<std::string>();
  CLI::App& command = program.Add(
      name, description, absl::StrCat("caravan ", name, " survey.db ", example),
      [path, run = std::move(run)]() -> absl::Status {
        ASSIGN_OR_RETURN(const auto survey, Survey::Open({*path}, &SystemEnvironment()));
        return run(*survey);
      });
  command.add_option("SURVEY.db", *path, "The survey database")->required();
  return command;
}

void AddColumnOption(CLI::App& command, const char* flag, std::string& name, const char* help) {
  command.add_option(flag, name, help)
      ->type_name("COLUMN")
      ->group("Columns (usual names need no flag)");
}

void AddReadOptions(CLI::App& command, ReadOptions& options) {
  command.add_option("--encoding", options.encoding, "The file's encoding, where it is not found");
  command.add_option("--decimal", options.decimal, "The decimal mark, where it is in doubt")
      ->check(CLI::IsMember({"point", "comma"}));
  command.add_option("--sheet", options.sheet,
                     "A workbook's sheet. Any file may be given as FILE#SHEET");
  command
      .add_option("--where", options.where,
                  "Only these rows; also COLUMN!=VALUE. It may be repeated")
      ->type_name("COLUMN=VALUE")
      ->allow_extra_args(false);
}

absl::StatusOr<NamedFile> ReadNamedFile(const std::string& path) {
  NamedFile file = {path, ""};
  if (const size_t mark = path.rfind('#');
      mark != std::string::npos && access(path.c_str(), F_OK) != 0)
    file = {path.substr(0, mark), "", path.substr(mark + 1)};
  ASSIGN_OR_RETURN(file.bytes, ReadFile(file.name, kMaxTableBytes));
  return file;
}

absl::Status WritePage(const std::string& file, const std::string& html) {
  return WriteFile(
      file, FileStartsWith(file, kReportStart) ? IfPresent::kReplace : IfPresent::kRefuse, html);
}

absl::Status PrintReport(Program& program, const absl::StatusOr<Json>& json,
                         std::string (*text)(const Json&)) {
  RETURN_IF_ERROR(json.status());
  RETURN_IF_ERROR(program.Print(*json, text(*json)));
  for (const Json& warning : json->value("warnings", Json::array())) {
    Program::Warn(warning.get<std::string>());
  }
  return absl::OkStatus();
}

absl::Status PrintSheet(Program& program, const Sheet& sheet, const std::string& file,
                        Json summary) {
  if (file.empty() && program.json()) {
    summary["rows"] = SheetJson(sheet);
    return program.Print(summary, "");
  }
  if (file.empty() && isatty(STDOUT_FILENO) == 0) {
    WriteCsv(sheet, std::cout);
    return absl::OkStatus();
  }
  std::ostringstream csv;
  WriteCsv(sheet, csv);
  if (file.empty()) return program.Print(summary, csv.str());
  // An earlier export may be replaced, and nothing else: a slip must not cost a survey or a frame.
  const std::string header = csv.str().substr(0, csv.view().find('\n') + 1);
  RETURN_IF_ERROR(WriteFile(
      file, FileStartsWith(file, header) ? IfPresent::kReplace : IfPresent::kRefuse, csv.str()));
  summary["file"] = file;
  return program.Print(summary, absl::StrCat("Wrote ", file, ".\n"));
}

absl::Status WriteTable(Program& program, const Sheet& sheet, const std::string& file,
                        std::string format, Json summary) {
  for (const char* known : kFormats) {
    if (format.empty() && absl::EndsWithIgnoreCase(file, absl::StrCat(".", known))) format = known;
  }
  if (format.empty() || format == "csv")
    return PrintSheet(program, sheet, file, std::move(summary));
  if (file.empty()) return Invalid("name the file to write with -o");
  ASSIGN_OR_RETURN(const std::string bytes, Encode(sheet, format));
  RETURN_IF_ERROR(WriteFile(file, IfPresent::kRefuse, bytes));
  summary["file"] = file;
  return program.Print(summary, absl::StrCat("Wrote ", file, ".\n"));
}

std::string TerminalUser() {
  const passwd* user = getpwuid(geteuid());
  return absl::StrCat("coordinator (", user == nullptr ? "unknown" : user->pw_name, ")");
}

}  // namespace caravan
