#include "engine/journal/lock/vfs_file.h"

#include <algorithm>

#include "engine/support/status.h"

namespace caravan {

sqlite3_vfs* FindVfs(const std::string& name) {
  return sqlite3_vfs_find(name.empty() ? nullptr : name.c_str());
}

VfsFile::VfsFile(sqlite3_vfs* vfs)
    : vfs_(vfs), memory_(static_cast<size_t>(vfs->szOsFile) / sizeof(uint64_t) + 1) {}

VfsFile::~VfsFile() {
  if (get()->pMethods != nullptr) io().xClose(get());
}

absl::StatusOr<std::unique_ptr<RawStore>> RawStore::Open(const StoreLocation& location) {
  std::unique_ptr<RawStore> store(new RawStore(location));
  sqlite3_vfs* vfs = store->vfs_;
  std::vector<char> name(static_cast<size_t>(vfs->mxPathname) + 1);
  RETURN_IF_ERROR(store->Check(
      vfs->xFullPathname(vfs, location.path.c_str(), static_cast<int>(name.size()), name.data())));
  store->name_ = name.data();
  RETURN_IF_ERROR(store->Check(store->file_.Open(
      store->name_.c_str(), SQLITE_OPEN_MAIN_DB | SQLITE_OPEN_READWRITE, nullptr)));
  return store;
}

absl::Status RawStore::Check(int code) const {
  return SqliteStatus(code, path_, sqlite3_errstr(code));
}

absl::Status RawStore::Exclude() {
  // A file that can only be read cannot be locked either, and then nothing writes it.
  for (const int level : {SQLITE_LOCK_SHARED, SQLITE_LOCK_EXCLUSIVE}) {
    const int code = file_.io().xLock(file_.get(), level);
    if (code != SQLITE_OK) return code == SQLITE_BUSY ? Check(code) : absl::OkStatus();
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> RawStore::ReadFrom(VfsFile& file, size_t most) const {
  constexpr size_t kMostAtOnce = 1 << 16;
  sqlite3_int64 size = 0;
  RETURN_IF_ERROR(Check(file.io().xFileSize(file.get(), &size)));
  std::string bytes(static_cast<size_t>(std::min<uint64_t>(size, most)), '\0');
  for (size_t at = 0; at < bytes.size(); at += kMostAtOnce) {
    const auto length = static_cast<int>(std::min(kMostAtOnce, bytes.size() - at));
    RETURN_IF_ERROR(
        Check(file.io().xRead(file.get(), &bytes[at], length, static_cast<sqlite3_int64>(at))));
  }
  return bytes;
}

absl::StatusOr<std::string> RawStore::Read(size_t most) { return ReadFrom(file_, most); }

absl::StatusOr<std::string> RawStore::ReadLog(size_t most) {
  const std::string name = name_ + "-wal";
  int exists = 0;
  RETURN_IF_ERROR(Check(vfs_->xAccess(vfs_, name.c_str(), SQLITE_ACCESS_EXISTS, &exists)));
  if (exists == 0) return "";
  VfsFile log(vfs_);
  RETURN_IF_ERROR(Check(log.Open(name.c_str(), SQLITE_OPEN_WAL | SQLITE_OPEN_READONLY, nullptr)));
  return ReadFrom(log, most);
}

absl::Status RawStore::Replace(absl::string_view start) {
  const sqlite3_io_methods& io = file_.io();
  RETURN_IF_ERROR(Check(io.xTruncate(file_.get(), 0)));
  RETURN_IF_ERROR(Check(io.xSync(file_.get(), SQLITE_SYNC_FULL)));
  const int removed = vfs_->xDelete(vfs_, (name_ + "-wal").c_str(), 1);
  if (removed != SQLITE_IOERR_DELETE_NOENT) RETURN_IF_ERROR(Check(removed));
  if (start.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(Check(io.xWrite(file_.get(), start.data(), static_cast<int>(start.size()), 0)));
  return Check(io.xSync(file_.get(), SQLITE_SYNC_FULL));
}

}  // namespace caravan
