#include "engine/journal/lock/hand_over.h"

#include <map>

#include "engine/journal/lock/cipher_mount.h"
#include "engine/journal/lock/encrypted_file.h"
#include "engine/journal/lock/messages.h"
#include "engine/journal/lock/store_lock.h"
#include "engine/journal/storage/disk.h"
#include "engine/journal/storage/tablet_settings.h"
#include "engine/journal/sync/bundle.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kHandOverVersion = 1;
constexpr size_t kHandOverHeaderBytes = kHandOverMagic.size() + 1 + kHashBytes;
constexpr char kHandOverName[] = "the hand-over file";

// The files of a hand-over, which SQLite can read and not change.
class HandOverDisk : public Disk {
 public:
  HandOverDisk(absl::string_view database, absl::string_view log)
      : files_{{kHandOverName, database}, {absl::StrCat(kHandOverName, "-wal"), log}} {}

  int Read(const char* name, int64_t offset, void* buffer, int length) override {
    if (offset >= Size(name)) return 0;
    return static_cast<int>(files_[name].copy(
        static_cast<char*>(buffer), static_cast<size_t>(length), static_cast<size_t>(offset)));
  }
  Result Write(const char*, int64_t, const void*, int) override { return Result::kFailed; }
  Result Truncate(const char*, int64_t) override { return Result::kFailed; }
  Result Sync(const char*) override { return Result::kFailed; }
  int64_t Size(const char* name) override { return static_cast<int64_t>(files_[name].size()); }

 private:
  std::map<std::string, absl::string_view> files_;
};

absl::StatusOr<std::string> BundleOfStore(Database& database, Environment& environment) {
  ASSIGN_OR_RETURN(const int64_t id, database.Integer("PRAGMA application_id"));
  if (id != kTabletApplicationId) return MakeError(messages::kEmptyHandOver);
  // Anyone with an invitation can make such a file, and a view in it could run for ever.
  ASSIGN_OR_RETURN(const int64_t views, database.Integer("SELECT count(*) FROM sqlite_schema WHERE "
                                                         "lower(type) = 'view'"));
  if (views > 0) return MakeError(messages::kDamagedHandOver);
  ASSIGN_OR_RETURN(const auto enrolment, StoredEnrolment(database));
  if (!enrolment) return MakeError(messages::kEmptyHandOver);
  if (enrolment->team_key().size() != kKeyBytes) return MakeError(messages::kDamagedHandOver);
  ASSIGN_OR_RETURN(const SigningKey key, StoredTabletKey(database));
  EventStore events(&database,
                    {TeamOf(*enrolment), enrolment->server_key(), enrolment->plan_hash()});
  RETURN_IF_ERROR(events.Load());
  auto whole = WriteBundle(events, {}, key, enrolment->team_key(), environment);
  if (CauseOf(whole.status()) != "limit") return whole;
  return WriteBundle(events, SharedWithServer(events.branches()), key, enrolment->team_key(),
                     environment);
}

}  // namespace

absl::StatusOr<std::string> WriteHandOver(const StoreLocation& location) {
  ASSIGN_OR_RETURN(const std::unique_ptr<RawStore> store, RawStore::Open(location));
  RETURN_IF_ERROR(store->Exclude());
  ASSIGN_OR_RETURN(std::string database, store->Read(kMaxHandOverBytes));
  ASSIGN_OR_RETURN(const std::string log, store->ReadLog(kMaxHandOverBytes));
  if (kHandOverHeaderBytes + 8 + database.size() + log.size() > kMaxHandOverBytes)
    return OverLimit("a hand-over file holds up to ", kMaxHandOverBytes >> 20, " MB");
  ASSIGN_OR_RETURN(v1::StoreLock lock, ParseLockHeader(database, location.path));
  lock.clear_passphrase();
  database.replace(0, kLockHeaderBytes, LockHeader(lock));
  return absl::StrCat(kHandOverMagic, std::string(1, kHandOverVersion),
                      Hash({"hand-over", database, log}), LittleEndian(database.size()), database,
                      log);
}

absl::StatusOr<std::string> BundleOfHandOver(absl::string_view file, const RecipientKey& server,
                                             Environment& environment) {
  if (file.size() < kHandOverHeaderBytes + 8) return MakeError(messages::kDamagedHandOver);
  if (file[kHandOverMagic.size()] != kHandOverVersion) {
    return MakeError(messages::kNewerHandOver);
  }
  uint64_t length = 0;
  for (size_t i = 0; i < 8; ++i)
    length |= uint64_t{static_cast<uint8_t>(file[kHandOverHeaderBytes + i])} << (8 * i);
  const absl::string_view files = file.substr(kHandOverHeaderBytes + 8);
  if (length > files.size()) return MakeError(messages::kDamagedHandOver);
  const absl::string_view pages = files.substr(0, static_cast<size_t>(length));
  const absl::string_view log = files.substr(pages.size());
  if (file.substr(kHandOverMagic.size() + 1, kHashBytes) != Hash({"hand-over", pages, log}))
    return MakeError(messages::kDamagedHandOver);

  ASSIGN_OR_RETURN(const v1::StoreLock lock, ParseLockHeader(pages, kHandOverName));
  const std::optional<std::string> page_key = server.Decrypt(lock.page_key());
  if (!page_key || page_key->size() != kKeyBytes) {
    return MakeError(messages::kForeignHandOver);
  }
  HandOverDisk disk(pages, log);
  const DiskMount mount(&disk);
  const CipherMount cipher(mount.name(), *page_key);
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> database,
                   Database::Open(kHandOverName, mount.name(), cipher.name()));
  database->LeaveLogAlone();
  RETURN_IF_ERROR(database->Script(
      "PRAGMA locking_mode = EXCLUSIVE; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON"));
  return BundleOfStore(*database, environment);
}

}  // namespace caravan
