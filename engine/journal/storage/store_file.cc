#include "engine/journal/storage/store_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "engine/support/status.h"

namespace caravan {

const char kJournalSchemaV1[] = R"sql(
CREATE TABLE settings (name TEXT PRIMARY KEY, value BLOB NOT NULL) WITHOUT ROWID;
-- A straight run of one writer's events. A chain has one branch unless it forked.
CREATE TABLE branches (
  id INTEGER PRIMARY KEY, team TEXT NOT NULL, writer BLOB NOT NULL,
  parent INTEGER NOT NULL,  -- 0 for a branch that starts at the first event
  first INTEGER NOT NULL, last INTEGER NOT NULL, last_hash BLOB NOT NULL,
  shared INTEGER NOT NULL   -- on a tablet: the last sequence number known to be on the server
);
CREATE INDEX branches_by_team ON branches (team);
CREATE TABLE events (
  branch INTEGER NOT NULL, sequence INTEGER NOT NULL, steers INTEGER NOT NULL,
  hash BLOB NOT NULL, payload BLOB NOT NULL, seal BLOB NOT NULL,
  PRIMARY KEY (branch, sequence)
) WITHOUT ROWID;
CREATE INDEX steering_events ON events (branch, sequence) WHERE steers;
-- Sealed segments that came before the events that they follow.
CREATE TABLE waiting (
  team TEXT NOT NULL, last_hash BLOB NOT NULL, segment BLOB NOT NULL, PRIMARY KEY (team, last_hash)
);
)sql";

namespace {

const char* KindName(int64_t application_id) {
  return application_id == kSurveyApplicationId ? "a survey database" : "a tablet store";
}

absl::Status EnsureFile(const std::string& path, const StoreFormat& format, IfAbsent if_absent) {
  struct stat info = {};
  if (stat(path.c_str(), &info) == 0) {
    if (S_ISREG(info.st_mode)) return absl::OkStatus();
    return Invalid(path, " is not a file; give the name of ", KindName(format.application_id));
  }
  if (if_absent == IfAbsent::kRefuse) {
    return absl::NotFoundError(
        absl::StrCat(path, " does not exist; check the name, or make it with ",
                     format.application_id == kSurveyApplicationId ? "`caravan plan`" : "`join`"));
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) return Invalid("cannot create ", path, ": ", std::strerror(errno));
  close(descriptor);
  return absl::OkStatus();
}

bool HasLog(const std::string& path) {
  struct stat info = {};
  return stat((path + "-wal").c_str(), &info) == 0 && info.st_size > 0;
}

absl::Status OrphanLog(const std::string& path) {
  return Refused(path, "-wal belongs to an earlier file of the name ", path, ". Move it and ", path,
                 "-shm away, or use another name");
}

// The file's format version, if this program may use it.
absl::StatusOr<size_t> UsableVersion(Database& database, const std::string& path,
                                     const StoreFormat& format, IfAbsent if_absent) {
  ASSIGN_OR_RETURN(const int64_t id, database.Integer("PRAGMA application_id"));
  ASSIGN_OR_RETURN(const int64_t version, database.Integer("PRAGMA user_version"));
  ASSIGN_OR_RETURN(const int64_t tables, database.Integer("SELECT count(*) FROM sqlite_schema"));
  if (id == 0 && tables == 0 && if_absent == IfAbsent::kCreate) return 0;
  if (id != format.application_id) {
    const bool ours = id == kSurveyApplicationId || id == kTabletApplicationId;
    return Invalid(path, " is ", ours ? absl::StrCat(KindName(id), ", ") : "", "not ",
                   KindName(format.application_id), "; check the name. It was not changed");
  }
  if (version < 1 || version > static_cast<int64_t>(format.migrations.size())) {
    return Refused(path, " has format version ", version, ", and this program knows up to ",
                   format.migrations.size(), "; install a newer Caravan. It was not changed");
  }
  return static_cast<size_t>(version);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenStore(const StoreLocation& location,
                                                    const StoreFormat& format, IfAbsent if_absent) {
  if (location.vfs.empty()) RETURN_IF_ERROR(EnsureFile(location.path, format, if_absent));
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database,
                   Database::Open(location.path, location.vfs, location.cipher));
  // SQLite would apply a dead server's log to a backup put in its file's place, and ruin it.
  if (location.vfs.empty() && HasLog(location.path) && database->WasWrittenWithoutLog()) {
    return OrphanLog(location.path);
  }
  // A Disk has no shared memory, which the write-ahead log needs unless it is alone.
  if (!location.vfs.empty()) RETURN_IF_ERROR(database->Script("PRAGMA locking_mode = EXCLUSIVE"));

  size_t version = 0;
  const auto read_version = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(version, UsableVersion(*database, location.path, format, if_absent));
    return absl::OkStatus();
  };
  if (absl::Status usable = database->Read(read_version); !usable.ok()) {
    if (!location.vfs.empty() || HasLog(location.path)) database->LeaveLogAlone();
    return usable;
  }
  RETURN_IF_ERROR(database->Script(
      "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL;"
      "PRAGMA temp_store = MEMORY; PRAGMA trusted_schema = OFF"));
  if (version == format.migrations.size()) return database;

  RETURN_IF_ERROR(database->Write([&]() -> absl::Status {
    RETURN_IF_ERROR(read_version());  // Another process may have migrated it meanwhile.
    for (; version < format.migrations.size(); ++version) {
      RETURN_IF_ERROR(database->Script(format.migrations[version]));
    }
    if (format.finish_migration != nullptr) RETURN_IF_ERROR(format.finish_migration(*database));
    return database->Script(absl::StrCat("PRAGMA application_id = ", format.application_id,
                                         "; PRAGMA user_version = ", version));
  }));
  return database;
}

absl::Status CheckNameIsFree(const std::string& path) {
  return access(path.c_str(), F_OK) != 0 && HasLog(path) ? OrphanLog(path) : absl::OkStatus();
}

absl::StatusOr<std::optional<std::string>> GetSetting(Database& database, absl::string_view name) {
  return database.Bytes("SELECT value FROM settings WHERE name = ?", {name});
}

absl::Status PutSetting(Database& database, absl::string_view name, absl::string_view value) {
  return database.Run("INSERT OR REPLACE INTO settings VALUES (?, ?)", {name, Blob{value}});
}

}  // namespace caravan
