#include "server/doctor/doctor.h"

#include "absl/strings/str_format.h"
#include "engine/support/status.h"
#include "server/doctor/checks.h"

namespace caravan {
namespace {

constexpr FindingKind kNeverServed = {
    "address",
    Fitness::kFailed,
    {"never_served", "this survey has not been served yet; start `caravan serve`, and ask again"}};

}  // namespace

void AddFinding(const FindingKind& kind, Json values, DoctorReport& report) {
  const Warning finding = {&kind.wording, values.is_null() ? Json::object() : std::move(values)};
  report.ok = report.ok && kind.fitness != Fitness::kFailed;
  report.findings.push_back(
      {kind.check, kind.fitness, kind.wording.code, finding.values, finding.Text()});
}

absl::StatusOr<DoctorReport> ExamineServer(Survey& survey, const DoctorOptions& options) {
  ASSIGN_OR_RETURN(const std::optional<ServerAddress> last, LastServerAddress(survey));
  ServerAddress served = last.value_or(ServerAddress());
  if (!options.url.empty()) {
    ASSIGN_OR_RETURN(served.url, CleanUrl(options.url));
  }
  if (!options.backup_folder.empty()) served.backup_folder = options.backup_folder;
  DoctorReport report;
  if (served.url.empty()) {
    AddFinding(kNeverServed, {}, report);
  } else {
    RETURN_IF_ERROR(CheckAddressAndCertificate(survey, served, report));
  }
  RETURN_IF_ERROR(CheckDisk(survey, report));
  RETURN_IF_ERROR(CheckClock(survey, report));
  CheckBackups(survey, served, report);
  return report;
}

std::string DoctorText(const DoctorReport& report) {
  std::string text;
  for (const DoctorFinding& finding : report.findings)
    absl::StrAppendFormat(&text, "%-8s %-12s %s\n", finding.state.text(), finding.check,
                          finding.text);
  return text;
}

}  // namespace caravan
