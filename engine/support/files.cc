#include "engine/support/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "absl/cleanup/cleanup.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status FileError(absl::string_view verb, const std::string& path) {
  const int code = errno;
  const std::string message = absl::StrCat("cannot ", verb, " ", path, ": ", std::strerror(code));
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) {
    return absl::ResourceExhaustedError(message + "; free some space and try again");
  }
  return code == EIO ? absl::UnavailableError(message) : Invalid(message, "; check the name");
}

absl::Status Exists(const std::string& path) {
  return absl::AlreadyExistsError(
      absl::StrCat(path, " already exists and is never overwritten; choose another name"));
}

// SQLite keeps this file beside a database that some process has open.
bool IsOpenDatabase(const std::string& path) {
  std::error_code absent;
  return access((std::filesystem::canonical(path, absent).string() + "-shm").c_str(), F_OK) == 0;
}

bool SyncPath(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = fsync(descriptor) == 0;
  close(descriptor);
  return synced;
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path, size_t limit) {
  if (IsOpenDatabase(path)) return Invalid(path, " is a database in use; check the name");
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return FileError("read", path);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  const auto too_large = [&] {
    return Invalid(path, " is larger than the limit of ", limit >> 20, " MB; check the name");
  };
  std::string content;
  std::error_code no_size;  // A pipe has none.
  if (const uintmax_t size = std::filesystem::file_size(path, no_size); !no_size) {
    if (size > limit) return too_large();
    content.reserve(size);
  }
  std::array<char, 1 << 16> block = {};
  while (true) {
    const ssize_t got = read(descriptor, block.data(), block.size());
    if (got == 0) return content;
    if (got < 0) return FileError("read", path);
    content.append(block.data(), static_cast<size_t>(got));
    if (content.size() > limit) return too_large();
  }
}

absl::Status PublishFile(const std::string& path, IfPresent if_present,
                         absl::FunctionRef<absl::Status(const std::string& temporary)> fill) {
  const bool refuse = if_present == IfPresent::kRefuse;
  if (refuse && access(path.c_str(), F_OK) == 0) return Exists(path);
  std::string temporary = path + ".partial-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) return FileError("write", path);
  close(descriptor);
  const absl::Cleanup remover = [&] {
    for (const char* ending : {"", "-wal", "-shm", "-journal"})
      unlink((temporary + ending).c_str());
  };
  RETURN_IF_ERROR(fill(temporary));
  if (!SyncPath(temporary)) return FileError("write", path);
  int moved =
      renameat2(AT_FDCWD, temporary.c_str(), AT_FDCWD, path.c_str(), refuse ? RENAME_NOREPLACE : 0);
  // Network file systems lack the flag, but have links.
  if (moved != 0 && errno == EINVAL) moved = link(temporary.c_str(), path.c_str());
  if (moved != 0) return errno == EEXIST ? Exists(path) : FileError("write", path);
  SyncPath(std::filesystem::absolute(path).parent_path());  // Not every file system can.
  return absl::OkStatus();
}

absl::Status WriteFile(const std::string& path, IfPresent if_present, absl::string_view content) {
  return PublishFile(path, if_present, [&](const std::string& temporary) {
    std::ofstream out(temporary, std::ios::binary);
    out.write(content.data(), static_cast<std::streamsize>(content.size()));
    out.close();
    return out ? absl::OkStatus() : FileError("write", path);
  });
}

absl::StatusOr<std::string> ViaTemporaryFile(
    absl::FunctionRef<absl::Status(const std::string& path)> write) {
  std::error_code ignored;
  std::string folder = std::filesystem::temp_directory_path(ignored) / "caravan-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return FileError("write", folder);
  const absl::Cleanup remover = [&] { std::filesystem::remove_all(folder, ignored); };
  RETURN_IF_ERROR(write(folder + "/file"));
  return ReadFile(folder + "/file", SIZE_MAX);
}

bool FileStartsWith(const std::string& path, absl::string_view prefix) {
  if (IsOpenDatabase(path)) return false;
  std::string start(prefix.size(), '\0');
  return std::ifstream(path, std::ios::binary)
             .read(start.data(), static_cast<std::streamsize>(start.size())) &&
         start == prefix;
}

}  // namespace caravan
