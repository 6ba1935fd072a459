#include "server/store/backup_schedule.h"

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <optional>
#include <set>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/store/backup.h"

namespace caravan {
namespace {

// Such as "caravan-1a2b3c4d-2026-03-01T120000.000Z", before the ending.
std::string BackupName(absl::string_view survey, int64_t unix_ms) {
  return absl::StrFormat("caravan-%s-%s.%03dZ", survey,
                         absl::StrReplaceAll(UtcText(unix_ms), {{":", ""}, {"Z", ""}}),
                         unix_ms % 1000);
}

// Nothing, unless BackupName() gives exactly this file's name, less its ending.
std::optional<ScheduledBackup> ParseBackupName(const std::filesystem::path& path) {
  const std::string name = path.filename();
  char survey[65] = {};
  std::tm time = {};
  int milliseconds = 0;
  if (std::sscanf(name.c_str(), "caravan-%64[^-]-%4d-%2d-%2dT%2d%2d%2d.%3d", survey, &time.tm_year,
                  &time.tm_mon, &time.tm_mday, &time.tm_hour, &time.tm_min, &time.tm_sec,
                  &milliseconds) != 8) {
    return std::nullopt;
  }
  time.tm_year -= 1900;
  time.tm_mon -= 1;
  const int64_t unix_ms = int64_t{timegm(&time)} * 1000 + milliseconds;
  const std::string stem = BackupName(survey, unix_ms);
  if (name != stem + kPlainBackupEnding && name != stem + kEncryptedBackupEnding)
    return std::nullopt;
  return ScheduledBackup{path, survey, unix_ms};
}

}  // namespace

std::vector<ScheduledBackup> ListScheduledBackups(const std::string& folder) {
  std::vector<ScheduledBackup> backups;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (auto backup = ParseBackupName(entry->path())) backups.push_back(*std::move(backup));
  }
  std::sort(backups.begin(), backups.end(),
            [](const auto& a, const auto& b) { return a.unix_ms < b.unix_ms; });
  return backups;
}

absl::StatusOr<std::string> TakeScheduledBackup(Survey& survey, const std::string& folder,
                                                const BackupPolicy& policy) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) return Invalid("cannot make the folder ", folder, ": ", error.message());
  const int64_t now = survey.environment().Now().unix_ms;
  const std::string name = ShortName(survey.key().public_key());
  ASSIGN_OR_RETURN(const std::string ending, BackupEnding(survey.database()));
  const fs::path path = fs::path(folder) / (BackupName(name, now) + ending);
  RETURN_IF_ERROR(BackUp(survey.database(), path));

  std::vector<ScheduledBackup> backups = ListScheduledBackups(folder);
  // One with a log beside it has been opened, and may be the live survey now.
  std::erase_if(backups, [&](const ScheduledBackup& backup) {
    return backup.survey != name || fs::exists(backup.path + "-wal", error);
  });
  std::set<int64_t> times;
  for (const ScheduledBackup& backup : backups) times.insert(backup.unix_ms);
  const std::set<int64_t> kept = BackupsToKeep(times, now, policy);
  for (const ScheduledBackup& backup : backups) {
    if (!kept.contains(backup.unix_ms)) fs::remove(backup.path, error);
  }
  return path.string();
}

}  // namespace caravan
