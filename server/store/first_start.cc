#include "server/store/first_start.h"

#include <filesystem>

#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/store/backup_schedule.h"

namespace caravan {
namespace {

std::string ServedMarker(const std::string& path) { return path + ".served"; }

}  // namespace

absl::Status CheckFirstStart(const std::string& path,
                             const std::vector<std::string>& backup_folders) {
  const auto missing = [&](const std::string& sign, const std::string& remedy) {
    return Refused(
        path, " does not exist, but ", sign,
        ". Put the database back, or `caravan restore` the latest backup to that name. To start an "
        "empty survey instead, ",
        remedy);
  };
  for (const std::string& folder : backup_folders) {
    const std::vector<ScheduledBackup> backups = ListScheduledBackups(folder);
    if (backups.empty()) continue;
    return missing(absl::StrCat("a survey has been backed up here, last as ", backups.back().path),
                   absl::StrCat("move the backups out of ", folder, " or use another folder"));
  }
  std::error_code error;
  if (!std::filesystem::exists(ServedMarker(path), error)) return absl::OkStatus();
  return missing("it has been served before", "remove " + ServedMarker(path));
}

absl::Status MarkAsServed(const std::string& path) {
  const absl::Status written =
      WriteFile(ServedMarker(path), IfPresent::kRefuse,
                "While this file exists, Caravan's service does not start an empty survey in place "
                "of a missing one.\n");
  return absl::IsAlreadyExists(written) ? absl::OkStatus() : written;
}

}  // namespace caravan
