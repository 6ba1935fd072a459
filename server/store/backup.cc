#include "server/store/backup.h"

#include <filesystem>

#include "engine/journal/storage/store_file.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/store/messages.h"

namespace caravan {

absl::Status BackUp(Database& database, const std::string& path) {
  RETURN_IF_ERROR(CheckNameIsFree(path));
  return PublishFile(path, IfPresent::kRefuse, [&](const std::string& temporary) {
    absl::Status copied =
        database.Run("VACUUM INTO ?", {std::filesystem::absolute(temporary).string()});
    if (!absl::IsResourceExhausted(copied) && !absl::IsUnavailable(copied)) return copied;
    return MakeError(messages::kBackupFailed, {{"path", path}});
  });
}

}  // namespace caravan
