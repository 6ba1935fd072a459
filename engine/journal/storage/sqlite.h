// A thin, owning face on SQLite that reports every failure as a Status.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

struct sqlite3;
struct sqlite3_stmt;

namespace caravan {

struct Blob {
  absl::string_view bytes;
};

// A bound parameter. It borrows its bytes.
struct SqlValue {
  // NOLINTBEGIN(google-explicit-constructor): parameters are written as a plain list.
  template <typename Number, typename = std::enable_if_t<std::is_integral_v<Number>>>
  SqlValue(Number number) : value(static_cast<int64_t>(number)) {}
  SqlValue(const char* text) : value(absl::string_view(text)) {}
  SqlValue(const std::string& text) : value(absl::string_view(text)) {}
  SqlValue(absl::string_view text) : value(text) {}
  SqlValue(Blob blob) : value(blob) {}
  // NOLINTEND(google-explicit-constructor)

  std::variant<int64_t, absl::string_view, Blob> value;
};
using SqlValues = std::initializer_list<SqlValue>;

// Valid only inside the callback that is given it.
class SqlRow {
 public:
  explicit SqlRow(sqlite3_stmt* statement) : statement_(statement) {}
  int64_t Integer(int column) const;
  absl::string_view Bytes(int column) const;
  std::string Text(int column) const { return std::string(Bytes(column)); }

 private:
  sqlite3_stmt* statement_;
};

// The one place that tells retryable from fatal. `detail` is for a code that it does not know.
absl::Status SqliteStatus(int code, const std::string& path, absl::string_view detail);

// One connection, for one thread at a time. While it is open, this process must not open the same
// file by any other means: closing that would drop SQLite's POSIX locks, and another process would
// then delete the write-ahead log from under it.
class Database {
 public:
  // `vfs` names a registered Disk, or is empty for the file system. `cipher` names a CipherMount
  // over that, or is empty.
  static absl::StatusOr<std::unique_ptr<Database>> Open(const std::string& path,
                                                        const std::string& vfs,
                                                        const std::string& cipher = "");
  ~Database();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  // Any number of statements, without parameters.
  absl::Status Script(const std::string& sql);

  // One statement, prepared once and kept. `sql` is never built from a user's text.
  absl::Status Run(absl::string_view sql, SqlValues values = {});
  absl::Status ForEach(absl::string_view sql, SqlValues values,
                       absl::FunctionRef<absl::Status(const SqlRow&)> visit);
  // The first column of the first row: 0, or nothing, where there is no row.
  absl::StatusOr<int64_t> Integer(absl::string_view sql, SqlValues values = {});
  absl::StatusOr<std::optional<std::string>> Bytes(absl::string_view sql, SqlValues values = {});
  // One large value, copied once where a query copies it twice. Empty if there is no such row.
  absl::StatusOr<std::string> ReadBlob(const char* table, const char* column, int64_t row_id);

  // All of `work` is on disk when this returns OK. After a failure, either none of it is or, if the
  // disk failed while confirming, all of it. Inside another Write() it joins that one.
  absl::Status Write(absl::FunctionRef<absl::Status()> work);
  // `work` sees one moment of the file, whatever other processes write meanwhile.
  absl::Status Read(absl::FunctionRef<absl::Status()> work);

  // Rises whenever a Write() is undone. What was cached from the file before that is stale.
  uint64_t rollbacks() const { return rollbacks_; }
  int64_t last_row_id() const;
  const std::string& path() const { return path_; }

  // By the file's header, as in a backup that was never opened. It reads no log.
  bool WasWrittenWithoutLog() const;

  // Closing usually folds the write-ahead log into the file.
  void LeaveLogAlone();

  absl::Status ToStatus(int code) const;

 private:
  Database(sqlite3* handle, std::string path) : handle_(handle), path_(std::move(path)) {}
  absl::Status Transact(const char* begin, absl::FunctionRef<absl::Status()> work);

  sqlite3* handle_;
  std::string path_;
  std::map<std::string, sqlite3_stmt*, std::less<>> idle_statements_;
  uint64_t rollbacks_ = 0;
};

}  // namespace caravan
