// The commands of `caravan`, by group. Each keeps its own options alive.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/support/files.h"
#include "engine/support/json_fields.h"
#include "engine/support/program.h"
#include "engine/support/status.h"
#include "server/intake/read_table.h"
#include "server/output/sheet.h"
#include "server/store/survey.h"

namespace caravan {

void AddPlanningCommands(Program& program);
void AddFormCommand(Program& program);
void AddServeCommand(Program& program);
void AddDoctorCommand(Program& program);
void AddInviteCommand(Program& program);
void AddResultCommands(Program& program);
void AddWaveCommands(Program& program);
void AddMapCommand(Program& program);
void AddTilesCommand(Program& program);
void AddRehearsalCommand(Program& program);
void AddCompareCommand(Program& program);
void AddLaboratoryCommand(Program& program);
void AddImportCommand(Program& program);
void AddConflictCommands(Program& program);
void AddMatrixCommand(Program& program);
void AddAdminCommands(Program& program);
void AddBackupCommands(Program& program);
void AddGenerateCommand(Program& program);
void AddDrawCommand(Program& program);
void AddSimulateCommand(Program& program);
void AddSizeCommand(Program& program);
void AddStudyCommands(Program& program);

// Adds a command whose first argument is the survey database, which `run` gets open.
CLI::App& AddSurveyCommand(Program& program, const std::string& name,
                           const std::string& description, const std::string& example,
                           std::function<absl::Status(Survey&)> run);

void AddColumnOption(CLI::App& command, const char* flag, std::string& name, const char* help);
void AddReadOptions(CLI::App& command, ReadOptions& options);

// An option that takes a whole number.
template <typename Number>
CLI::Option* AddCount(CLI::App& command, const char* flag, Number& value, const char* help) {
  return command.add_option(flag, value, help)->transform(WholeNumber());
}
// One that takes a,b,c.
template <typename Item>
CLI::Option* AddList(CLI::App& command, const char* flag, std::vector<Item>& items,
                     const char* help) {
  return command.add_option(flag, items, help)->delimiter(',')->allow_extra_args(false);
}

// FILE#SHEET names a workbook's sheet, unless a file has that very name.
absl::StatusOr<NamedFile> ReadNamedFile(const std::string& path);

// Reads a table's file with parse(bytes, options), and puts the file's name before any complaint.
template <typename Parse>
auto ReadInput(const std::string& path, ReadOptions options, Parse parse)
    -> decltype(parse(std::string(), options)) {
  ASSIGN_OR_RETURN(NamedFile file, ReadNamedFile(path));
  if (!file.sheet.empty()) options.sheet = file.sheet;
  auto parsed = parse(std::move(file.bytes), options);
  RETURN_IF_ERROR(At(path, parsed.status()));
  return parsed;
}

// An earlier page of Caravan's may be replaced, and nothing else.
absl::Status WritePage(const std::string& file, const std::string& html);

// Prints `json`, or `text` of it, and then its "warnings".
absl::Status PrintReport(Program& program, const absl::StatusOr<Json>& json,
                         std::string (*text)(const Json&));

// Prints a result's JSON, or `text` of it, and then any warnings that it has.
template <HasJsonFields Result>
absl::Status PrintReport(Program& program, const absl::StatusOr<Result>& result,
                         std::string (*text)(const Result&)) {
  RETURN_IF_ERROR(result.status());
  RETURN_IF_ERROR(program.Print(ToJson(*result), text(*result)));
  if constexpr (requires { result->warnings; }) {
    for (const Warning& warning : result->warnings) Program::Warn(warning.Text());
  }
  return absl::OkStatus();
}

// As CSV to `file`, or else to standard output. With --json, `summary` is printed, and holds the
// rows unless they went to a file.
absl::Status PrintSheet(Program& program, const Sheet& sheet, const std::string& file,
                        Json summary);

// The same in `format`, or if that is empty in the one of the file's ending, or else as CSV.
absl::Status WriteTable(Program& program, const Sheet& sheet, const std::string& file,
                        std::string format, Json summary);

// Who is at the terminal, for the audit log.
std::string TerminalUser();

}  // namespace caravan
