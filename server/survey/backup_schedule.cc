#include "server/survey/backup_schedule.h"

#include <filesystem>
#include <set>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/survey/backup.h"

namespace caravan {

absl::StatusOr<std::string> TakeScheduledBackup(Survey& survey, const std::string& folder,
                                                size_t keep) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) return Invalid("cannot make the folder ", folder, ": ", error.message());
  const int64_t now = survey.environment().Now().unix_ms;
  const std::string prefix = absl::StrCat("caravan-", ShortName(survey.key().public_key()), "-");
  const std::string name =
      absl::StrFormat("%s%s.%03dZ.db", prefix,
                      absl::StrReplaceAll(UtcText(now), {{":", ""}, {"Z", ""}}), now % 1000);
  const fs::path path = fs::path(folder) / name;
  RETURN_IF_ERROR(BackUp(survey.database(), path));

  std::set<fs::path> others;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string other = entry->path().filename();
    const bool ours =
        other.starts_with(prefix) && other.ends_with("Z.db") && other.size() == name.size();
    // One with a log beside it has been opened, and may be the live survey now.
    if (ours && other != name && !fs::exists(entry->path().string() + "-wal"))
      others.insert(entry->path());
  }
  for (; !others.empty() && others.size() >= keep; others.erase(others.begin())) {
    fs::remove(*others.begin(), error);
  }
  return path.string();
}

}  // namespace caravan
