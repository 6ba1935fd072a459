#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/doctor/checks.h"

namespace caravan {
namespace {

// Below the first, a day's syncs or the next backup may not fit. Both add twice the database.
constexpr int64_t kLeastFreeBytes = 100'000'000;
constexpr int64_t kAmpleFreeBytes = 1'000'000'000;
constexpr int64_t kBackupGraceMs = 60'000;

constexpr FindingKind kRoomEnough = {
    "disk",
    Fitness::kOk,
    {"room", "{free_mb|,} MB are free, and the survey takes {used_mb|,.1} MB"}};
constexpr FindingKind kLittleRoom = {
    "disk", Fitness::kWarning, {"little_room", "only {free_mb|,} MB are free; make room soon"}};
constexpr FindingKind kNoRoom = {
    "disk",
    Fitness::kFailed,
    {"no_room", "only {free_mb|,} MB are free, and a full disk stops every sync; make room"}};
constexpr FindingKind kUnsafeDisk = {
    "disk",
    Fitness::kFailed,
    {"unsafe_disk",
     "{file} is in memory or on a network share, where records can be lost; move it to a local "
     "disk"}};

constexpr FindingKind kNoSchedule = {"backups",
                                     Fitness::kFailed,
                                     {"no_backup_folder",
                                      "the server takes none; serve with --backup-dir, or give it "
                                      "here if they are taken otherwise"}};
constexpr FindingKind kNoBackup = {
    "backups",
    Fitness::kFailed,
    {"no_backup", "no backup of this survey can be seen in {folder}; see the server's log"}};
constexpr FindingKind kStaleBackup = {
    "backups",
    Fitness::kFailed,
    {"stale_backup", "the latest in {folder} is {ms|duration} old; see the server's log"}};
constexpr FindingKind kFreshBackup = {
    "backups",
    Fitness::kOk,
    {"fresh_backup", "{count|backup} in {folder}; the latest is {ms|duration} old"}};
constexpr FindingKind kSameDisk = {
    "backups",
    Fitness::kWarning,
    {"same_disk", "they are on the survey's own disk, and would be lost with it; copy them away"}};
constexpr FindingKind kNoBackupRoom = {
    "backups",
    Fitness::kFailed,
    {"no_backup_room", "their disk has only {free_mb|,} MB free; make room"}};

struct DiskFacts {
  int64_t free_bytes = 0;
  int64_t file_bytes = 0;
  dev_t device = 0;
  bool durable = true;

  double free_mb() const { return static_cast<double>(free_bytes) / 1e6; }
};

std::optional<DiskFacts> DiskOf(const std::string& path) {
  struct stat file = {};
  struct statfs disk = {};
  if (stat(path.c_str(), &file) != 0 || statfs(path.c_str(), &disk) != 0) return std::nullopt;
  const auto unsafe = std::to_array<int64_t>(
      {TMPFS_MAGIC, RAMFS_MAGIC, NFS_SUPER_MAGIC, CIFS_SUPER_MAGIC, SMB2_SUPER_MAGIC});
  return DiskFacts{static_cast<int64_t>(disk.f_bavail) * disk.f_bsize, file.st_size, file.st_dev,
                   std::count(unsafe.begin(), unsafe.end(), disk.f_type) == 0};
}

// When each of the survey's finished backups was written, whatever its name ends in.
std::vector<int64_t> BackupTimes(const std::string& folder, const std::string& survey) {
  std::vector<int64_t> times;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    struct stat file = {};
    if (name.starts_with("caravan-" + survey + "-") && !absl::StrContains(name, ".partial-") &&
        !name.ends_with("-wal") && !name.ends_with("-shm") &&
        stat(entry->path().c_str(), &file) == 0 && file.st_size > 0) {
      times.push_back(int64_t{file.st_mtime} * 1000);
    }
  }
  return times;
}

}  // namespace

absl::Status CheckDisk(Survey& survey, DoctorReport& report) {
  const std::string& path = survey.database().path();
  const std::optional<DiskFacts> disk = DiskOf(path);
  if (!disk) return absl::UnavailableError("cannot examine the disk of " + path);
  const int64_t spare = disk->free_bytes - 2 * disk->file_bytes;
  const FindingKind& too_little = spare < kLeastFreeBytes ? kNoRoom : kLittleRoom;
  AddFinding(
      spare < kAmpleFreeBytes ? too_little : kRoomEnough,
      {{"free_mb", disk->free_mb()}, {"used_mb", static_cast<double>(disk->file_bytes) / 1e6}},
      report);
  if (!disk->durable) AddFinding(kUnsafeDisk, {{"file", path}}, report);
  return absl::OkStatus();
}

void CheckBackups(Survey& survey, const ServerAddress& served, DoctorReport& report) {
  const std::string& folder = served.backup_folder;
  if (folder.empty()) return AddFinding(kNoSchedule, {}, report);
  const std::vector<int64_t> times = BackupTimes(folder, ShortName(survey.key().public_key()));
  if (times.empty()) return AddFinding(kNoBackup, {{"folder", folder}}, report);
  const int64_t age =
      survey.environment().Now().unix_ms - *std::max_element(times.begin(), times.end());
  AddFinding(age > 2 * served.backup_interval_ms + kBackupGraceMs ? kStaleBackup : kFreshBackup,
             {{"folder", folder}, {"count", times.size()}, {"ms", age}}, report);
  const std::optional<DiskFacts> theirs = DiskOf(folder);
  const std::optional<DiskFacts> ours = DiskOf(survey.database().path());
  if (!theirs || !ours) return;
  if (theirs->device == ours->device) {
    AddFinding(kSameDisk, {}, report);
  } else if (theirs->free_bytes < 2 * ours->file_bytes + kLeastFreeBytes) {
    AddFinding(kNoBackupRoom, {{"free_mb", theirs->free_mb()}}, report);
  }
}

}  // namespace caravan
