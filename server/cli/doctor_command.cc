#include <csignal>

#include "server/cli/commands.h"
#include "server/doctor/doctor.h"

namespace caravan {
namespace {

absl::Status RunDoctor(Program& program, Survey& survey, const DoctorOptions& options) {
  std::signal(SIGPIPE, SIG_IGN);  // A server may hang up in the middle of a handshake.
  ASSIGN_OR_RETURN(const DoctorReport report, ExamineServer(survey, options));
  RETURN_IF_ERROR(program.Print(ToJson(report), DoctorText(report)));
  if (report.ok) return absl::OkStatus();
  return absl::UnavailableError("the server is not ready for field work; mend what has failed");
}

}  // namespace

void AddDoctorCommand(Program& program) {
  auto options = std::make_shared<DoctorOptions>();
  CLI::App& doctor = AddSurveyCommand(
      program, "doctor", "Check a running server's address, certificate, disk, clock and backups",
      "", [&program, options](Survey& survey) { return RunDoctor(program, survey, *options); });
  doctor.add_option("--url", options->url, "The web address; by default where `serve` last ran");
  doctor.add_option("--backup-dir", options->backup_folder,
                    "The folder of backups; by default the one that `serve` last used");
}

}  // namespace caravan
