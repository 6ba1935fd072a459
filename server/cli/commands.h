// The commands of `caravan`, by group. Each keeps its own options alive.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/support/program.h"
#include "server/output/sheet.h"
#include "server/survey/survey.h"

namespace caravan {

void AddPlanningCommands(Program& program);  // frame, plan
void AddServeCommand(Program& program);
void AddInviteCommand(Program& program);
void AddResultCommands(Program& program);  // status, estimate, export, verify
void AddMatrixCommand(Program& program);
void AddCustodyCommands(
    Program& program);  // ingest, devices, revoke, quarantine, rule, audit, backup
void AddGenerateCommand(Program& program);

// Adds a command whose first argument is the survey database, which `run` gets open.
CLI::App& AddSurveyCommand(Program& program, const std::string& name,
                           const std::string& description, const std::string& example,
                           std::function<absl::Status(Survey&)> run);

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
