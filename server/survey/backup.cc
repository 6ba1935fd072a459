#include "server/survey/backup.h"

#include <array>
#include <filesystem>
#include <fstream>

#include "engine/support/files.h"
#include "engine/support/status.h"

namespace caravan {

absl::Status BackUp(Database& database, const std::string& path) {
  RETURN_IF_ERROR(CheckNoOrphanLog(path));
  return PublishFile(path, IfPresent::kRefuse, [&](const std::string& temporary) {
    const absl::Status copied =
        database.Run("VACUUM INTO ?", {std::filesystem::absolute(temporary).string()});
    if (!absl::IsResourceExhausted(copied) && !absl::IsUnavailable(copied)) return copied;
    return absl::ResourceExhaustedError(absl::StrCat(
        "cannot write ", path, ": its disk is full or failing. The survey itself is unharmed"));
  });
}

absl::Status CheckNoOrphanLog(const std::string& path) {
  std::error_code no_log;
  if (std::filesystem::file_size(path + "-wal", no_log) == 0 || no_log) return absl::OkStatus();
  // Byte 18 of the header is 2 in a file that uses a log. A backup has 1 until it is first opened.
  constexpr size_t kWriteVersion = 18;
  std::array<char, kWriteVersion + 1> header = {};
  std::ifstream(path, std::ios::binary).read(header.data(), header.size());
  if (header[kWriteVersion] == 2) return absl::OkStatus();
  return Refused(path, "-wal belongs to an earlier file of the name ", path, ". Move it and ", path,
                 "-shm away, or use another name");
}

}  // namespace caravan
