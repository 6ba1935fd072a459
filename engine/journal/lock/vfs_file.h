// A store's files as SQLite's storage layer gives them, be that the file system or a Disk. Unlike
// open(), this keeps the POSIX locks of the process's connections.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/journal/storage/store_file.h"

namespace caravan {

// Of a StoreLocation's `vfs`.
sqlite3_vfs* FindVfs(const std::string& name);

// Owns an sqlite3_file, and closes it.
class VfsFile {
 public:
  explicit VfsFile(sqlite3_vfs* vfs);
  ~VfsFile();
  VfsFile(const VfsFile&) = delete;
  VfsFile& operator=(const VfsFile&) = delete;

  // As xOpen. `name` must outlive the file.
  int Open(const char* name, int flags, int* granted) {
    return vfs_->xOpen(vfs_, name, get(), flags, granted);
  }
  sqlite3_file* get() { return reinterpret_cast<sqlite3_file*>(memory_.data()); }
  const sqlite3_io_methods& io() { return *get()->pMethods; }

 private:
  sqlite3_vfs* vfs_;
  std::vector<uint64_t> memory_;
};

// A store's bytes as they are stored.
class RawStore {
 public:
  static absl::StatusOr<std::unique_ptr<RawStore>> Open(const StoreLocation& location);

  // Until this is destroyed. It fails while any connection has the store open.
  absl::Status Exclude();
  // Up to that many bytes from the start of the database.
  absl::StatusOr<std::string> Read(size_t most);
  // The same of its write-ahead log, which need not exist.
  absl::StatusOr<std::string> ReadLog(size_t most);
  // Empties the database, removes its log, and writes `start`. A crash leaves it whole or empty,
  // or with a part of `start`.
  absl::Status Replace(absl::string_view start);

 private:
  explicit RawStore(const StoreLocation& location)
      : path_(location.path), vfs_(FindVfs(location.vfs)), file_(vfs_) {}
  absl::Status Check(int code) const;
  absl::StatusOr<std::string> ReadFrom(VfsFile& file, size_t most) const;

  std::string path_;
  std::string name_;  // Absolute, with links followed.
  sqlite3_vfs* vfs_;
  VfsFile file_;
};

}  // namespace caravan
