#include "engine/journal/storage/sqlite.h"

#include <sqlite3.h>

#include "absl/cleanup/cleanup.h"
#include "engine/journal/messages.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr int kBusyWaitMs = 10'000;
constexpr int kCheckpointPages = 1000;  // SQLite's default.
constexpr int kWalWriteLock = 0;        // Its place in the WAL-index, fixed by the file format.

// Replaces SQLite's automatic checkpoint with one that holds the write lock throughout.
//
// Before 3.51.3, if another connection restarts the write-ahead log just as a checkpoint begins,
// the checkpoint marks the new log as copied, and its commits are lost (the WAL-reset bug). Only
// the holder of the write lock can restart the log, in whichever thread or process it runs.
// SQLITE_CHECKPOINT_FULL would not do: it goes on without the lock if it cannot get it. The
// checkpoint at closing is safe, since it runs only when no other connection is open.
int CheckpointUnderWriteLock(void*, sqlite3* handle, const char* schema, int pages) {
  if (pages < kCheckpointPages) return SQLITE_OK;
  sqlite3_file* file = nullptr;
  sqlite3_file_control(handle, schema, SQLITE_FCNTL_FILE_POINTER, &file);
  const auto write_lock = [file](int action) {
    return file->pMethods->xShmLock(file, kWalWriteLock, 1, action | SQLITE_SHM_EXCLUSIVE);
  };
  // The commit is durable already. A checkpoint that is skipped or fails is left to the next one.
  if (write_lock(SQLITE_SHM_LOCK) != SQLITE_OK) return SQLITE_OK;
  sqlite3_wal_checkpoint_v2(handle, schema, SQLITE_CHECKPOINT_PASSIVE, nullptr, nullptr);
  write_lock(SQLITE_SHM_UNLOCK);
  return SQLITE_OK;
}

int Bind(sqlite3_stmt* statement, int index, const SqlValue& bound) {
  // A null pointer would bind NULL, where an empty value is meant.
  const auto data = [](absl::string_view bytes) { return bytes.empty() ? "" : bytes.data(); };
  if (const auto* number = std::get_if<int64_t>(&bound.value)) {
    return sqlite3_bind_int64(statement, index, *number);
  }
  if (const auto* text = std::get_if<absl::string_view>(&bound.value)) {
    return sqlite3_bind_text64(statement, index, data(*text), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  }
  const absl::string_view bytes = std::get<Blob>(bound.value).bytes;
  return sqlite3_bind_blob64(statement, index, data(bytes), bytes.size(), SQLITE_STATIC);
}

}  // namespace

int64_t SqlRow::Integer(int column) const { return sqlite3_column_int64(statement_, column); }

absl::string_view SqlRow::Bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

absl::StatusOr<std::unique_ptr<Database>> Database::Open(const std::string& path,
                                                         const std::string& vfs) {
  // To SQLite, some bare names (":memory:", "file:...") are not files.
  const bool bare = vfs.empty() && (path.empty() || path.front() != '/');
  const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
  sqlite3* handle = nullptr;
  const int code = sqlite3_open_v2((bare ? "./" + path : path).c_str(), &handle,
                                   vfs.empty() ? flags : flags | SQLITE_OPEN_CREATE,
                                   vfs.empty() ? nullptr : vfs.c_str());
  std::unique_ptr<Database> database(new Database(handle, path));
  RETURN_IF_ERROR(database->ToStatus(code));
  sqlite3_busy_timeout(handle, kBusyWaitMs);
  // A Disk has one connection, and no locks.
  if (vfs.empty()) sqlite3_wal_hook(handle, CheckpointUnderWriteLock, nullptr);
  return database;
}

Database::~Database() {
  for (const auto& entry : idle_statements_) sqlite3_finalize(entry.second);
  sqlite3_close(handle_);
}

absl::Status Database::ToStatus(int code) const {
  switch (code & 0xFF) {
    case SQLITE_OK:
    case SQLITE_DONE:
      return absl::OkStatus();
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return MakeError(messages::kStoreBusy, {{"path", path_}});
    case SQLITE_FULL:
      return MakeError(messages::kDiskFull, {{"path", path_}});
    case SQLITE_IOERR:
      return MakeError(messages::kDiskFailed, {{"path", path_}});
    case SQLITE_NOTADB:
      return Invalid(path_, " is not a Caravan file; check the name");
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
    case SQLITE_PERM:
      return Refused("cannot write ", path_, "; check that it and its folder are writable");
    case SQLITE_CORRUPT:
      return Damaged(path_, " is damaged; keep it, and go on from a backup");
    default:
      return absl::InternalError(absl::StrCat(path_, ": ", sqlite3_errmsg(handle_)));
  }
}

absl::Status Database::Script(const std::string& sql) {
  return ToStatus(sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr));
}

absl::Status Database::ForEach(absl::string_view sql, SqlValues values,
                               absl::FunctionRef<absl::Status(const SqlRow&)> visit) {
  auto slot = idle_statements_.find(sql);
  if (slot == idle_statements_.end()) slot = idle_statements_.emplace(sql, nullptr).first;
  // It leaves the cache while in use, so that `visit` may run the same SQL.
  sqlite3_stmt* statement = std::exchange(slot->second, nullptr);
  if (statement == nullptr) {
    RETURN_IF_ERROR(ToStatus(sqlite3_prepare_v2(handle_, sql.data(), static_cast<int>(sql.size()),
                                                &statement, nullptr)));
  }
  const absl::Cleanup give_back = [&] {
    sqlite3_reset(statement);
    sqlite3_finalize(std::exchange(slot->second, statement));
  };
  int index = 0;
  for (const SqlValue& value : values) RETURN_IF_ERROR(ToStatus(Bind(statement, ++index, value)));
  int code = SQLITE_OK;
  while ((code = sqlite3_step(statement)) == SQLITE_ROW) RETURN_IF_ERROR(visit(SqlRow(statement)));
  return ToStatus(code);
}

absl::Status Database::Run(absl::string_view sql, SqlValues values) {
  return ForEach(sql, values, [](const SqlRow&) { return absl::OkStatus(); });
}

absl::StatusOr<int64_t> Database::Integer(absl::string_view sql, SqlValues values) {
  std::optional<int64_t> first;
  RETURN_IF_ERROR(ForEach(sql, values, [&](const SqlRow& row) {
    if (!first) first = row.Integer(0);
    return absl::OkStatus();
  }));
  return first.value_or(0);
}

absl::StatusOr<std::optional<std::string>> Database::Bytes(absl::string_view sql,
                                                           SqlValues values) {
  std::optional<std::string> first;
  RETURN_IF_ERROR(ForEach(sql, values, [&](const SqlRow& row) {
    if (!first) first = row.Text(0);
    return absl::OkStatus();
  }));
  return first;
}

absl::Status Database::Transact(const char* begin, absl::FunctionRef<absl::Status()> work) {
  if (sqlite3_get_autocommit(handle_) == 0) return work();
  RETURN_IF_ERROR(Run(begin));
  const int64_t changes_before = sqlite3_total_changes64(handle_);
  absl::Status status = work();
  if (status.ok()) status = Run("COMMIT");
  if (!status.ok()) {
    if (sqlite3_total_changes64(handle_) != changes_before) ++rollbacks_;
    if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK").IgnoreError();
  }
  return status;
}

absl::Status Database::Write(absl::FunctionRef<absl::Status()> work) {
  return Transact("BEGIN IMMEDIATE", work);
}

absl::Status Database::Read(absl::FunctionRef<absl::Status()> work) {
  return Transact("BEGIN", work);
}

bool Database::WasWrittenWithoutLog() const {
  constexpr int kWriteVersionOffset = 18;
  sqlite3_file* file = nullptr;
  sqlite3_file_control(handle_, "main", SQLITE_FCNTL_FILE_POINTER, &file);
  char version = 0;
  return file->pMethods->xRead(file, &version, 1, kWriteVersionOffset) == SQLITE_OK && version == 1;
}

void Database::LeaveLogAlone() {
  sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

int64_t Database::last_row_id() const { return sqlite3_last_insert_rowid(handle_); }

}  // namespace caravan
