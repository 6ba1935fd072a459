// The commands of `caravan`, by group. Each keeps its own options alive.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/support/files.h"
#include "engine/support/program.h"
#include "engine/support/status.h"
#include "server/output/sheet.h"
#include "server/survey/survey.h"

namespace caravan {

void AddPlanningCommands(Program& program);
void AddServeCommand(Program& program);
void AddInviteCommand(Program& program);
void AddResultCommands(Program& program);
void AddLaboratoryCommand(Program& program);
void AddMatrixCommand(Program& program);
void AddCustodyCommands(Program& program);
void AddGenerateCommand(Program& program);

// Adds a command whose first argument is the survey database, which `run` gets open.
CLI::App& AddSurveyCommand(Program& program, const std::string& name,
                           const std::string& description, const std::string& example,
                           std::function<absl::Status(Survey&)> run);

void AddColumnOption(CLI::App& command, const char* flag, std::string& name, const char* help);
void AddReadOptions(CLI::App& command, ReadOptions& options);

// Reads a table's file with `parse`, and puts the file's name before any complaint.
template <typename Parse>
auto ReadInput(const std::string& path, Parse parse) -> decltype(parse(std::string())) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path, kMaxTableBytes));
  auto parsed = parse(std::move(bytes));
  RETURN_IF_ERROR(At(path, parsed.status()));
  return parsed;
}

// Prints `json`, or `text` of it, and then its "warnings".
absl::Status PrintReport(Program& program, const absl::StatusOr<Json>& json,
                         std::string (*text)(const Json&));

// As CSV to `file`, or else to standard output. With --json, `summary` is printed, and holds the
// rows unless they went to a file.
absl::Status PrintSheet(Program& program, const Sheet& sheet, const std::string& file,
                        Json summary);

// Who is at the terminal, for the audit log.
std::string TerminalUser();

}  // namespace caravan
