#include "server/store/backup.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "absl/cleanup/cleanup.h"
#include "engine/journal/storage/store_file.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/store/encrypted_backup.h"
#include "server/store/messages.h"
#include "server/store/recovery_key.h"

namespace caravan {
namespace {

absl::Status CannotWriteBackup(absl::string_view name) {
  return MakeError(messages::kBackupFailed, {{"path", name}});
}

// `file` must be empty. `name` is for the message.
absl::Status CopyDatabase(Database& database, const std::string& file, absl::string_view name) {
  absl::Status copied = database.Run("VACUUM INTO ?", {std::filesystem::absolute(file).string()});
  if (!absl::IsResourceExhausted(copied) && !absl::IsUnavailable(copied)) return copied;
  return CannotWriteBackup(name);
}

// The plain copy is made beside the survey, whose disk holds the same bytes already.
absl::Status CopyEncrypted(Database& database, absl::string_view key, const std::string& file,
                           absl::string_view name) {
  const std::string copy_name = "a copy beside " + database.path();
  std::string copy = database.path() + ".partial-XXXXXX";
  const int descriptor = mkstemp(copy.data());
  if (descriptor < 0) return CannotWriteBackup(copy_name);
  close(descriptor);
  const absl::Cleanup remover = [&copy] { unlink(copy.c_str()); };
  RETURN_IF_ERROR(CopyDatabase(database, copy, copy_name));
  std::ifstream in(copy, std::ios::binary);
  std::ofstream out(file, std::ios::binary);
  RETURN_IF_ERROR(EncryptBackup(in, out, key));
  out.close();
  return out ? absl::OkStatus() : CannotWriteBackup(name);
}

}  // namespace

absl::Status BackUp(Database& database, const std::string& path) {
  RETURN_IF_ERROR(CheckNameIsFree(path));
  ASSIGN_OR_RETURN(const std::string key, BackupKey(database));
  return PublishFile(path, IfPresent::kRefuse, [&](const std::string& temporary) {
    return key.empty() ? CopyDatabase(database, temporary, path)
                       : CopyEncrypted(database, key, temporary, path);
  });
}

absl::StatusOr<std::string> BackupEnding(Database& database) {
  ASSIGN_OR_RETURN(const std::string key, BackupKey(database));
  return key.empty() ? kPlainBackupEnding : kEncryptedBackupEnding;
}

}  // namespace caravan
