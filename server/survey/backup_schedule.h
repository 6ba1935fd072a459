// The backups that `caravan serve` takes by itself.
#pragma once

#include <string>

#include "server/survey/survey.h"

namespace caravan {

// Writes one backup into `folder`, named by survey and time, and then removes that survey's oldest
// there beyond `keep`. It touches no other file. Returns the new file's path.
absl::StatusOr<std::string> TakeScheduledBackup(Survey& survey, const std::string& folder,
                                                size_t keep);

}  // namespace caravan
