// The tablet's file: its enrolment, the downloaded plan, and its team's journal.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "caravan/v1/sync.pb.h"
#include "engine/journal/fold/kept_fold.h"
#include "engine/journal/fold/team_journal.h"
#include "engine/journal/lock/cipher_mount.h"
#include "engine/journal/lock/store_lock.h"
#include "engine/journal/storage/store_file.h"
#include "engine/journal/storage/tablet_settings.h"

namespace caravan {

const StoreFormat& TabletFormat();

// What the last reply from the server said.
struct LastContact {
  std::optional<int64_t> synced_ms;  // When a sync last ran to its end, by the tablet's clock.
  int64_t clock_skew_ms = 0;         // The tablet's clock, less the server's.
  v1::Access access = v1::ACCESS_IN_SERVICE;
};

// Every call but Open() belongs inside a transaction of database().
class TabletStore {
 public:
  // A locked store needs its `keys`.
  static absl::StatusOr<std::unique_ptr<TabletStore>> Open(StoreLocation location,
                                                           IfAbsent if_absent,
                                                           const StoreKeys* keys = nullptr);
  Database& database() { return *database_; }
  bool encrypted() const { return keys_.has_value(); }

  // A text that never leaves the tablet, not even in a hand-over file. Empty if there is none.
  absl::StatusOr<std::string> GetPrivate(absl::string_view name);
  absl::Status PutPrivate(absl::string_view name, absl::string_view text);

  // Keeps the invitation, and a secret that becomes the tablet's key. The same code again changes
  // nothing; another is refused once a server has answered the first.
  absl::Status Invite(const v1::Invitation& invitation, Environment& environment);
  absl::StatusOr<v1::Invitation> Invitation();
  absl::Status MoveServer(absl::string_view server);
  absl::StatusOr<SigningKey> Key();

  absl::Status PutEnrolment(const v1::EnrolResponse& enrolment);
  absl::StatusOr<std::optional<v1::EnrolResponse>> Enrolment();

  // What is still to be downloaded.
  struct Wanted {
    uint32_t part = 0;
    uint64_t offset = 0;
    uint64_t length = 0;  // Of the whole part.
    std::string hash;
    uint64_t bytes_done = 0;  // Over all parts that are known of.
    uint64_t bytes_total = 0;
  };
  absl::StatusOr<std::optional<Wanted>> NextPiece();
  // Ignores a piece that is not the next. A part that ends with the wrong hash is dropped, and then
  // this returns false.
  absl::StatusOr<bool> PutPiece(uint32_t part, uint64_t offset, absl::string_view bytes);

  // Brought up to date. Requires that nothing is left to download.
  absl::StatusOr<TeamJournal*> Journal();
  // The results of the journal as Journal() last gave it. They last until the next call.
  absl::StatusOr<const KeptFold*> Fold();

  absl::StatusOr<LastContact> Contact();
  absl::Status PutContact(const LastContact& contact);

 private:
  TabletStore() = default;

  // How far the download of the team's legs is known to be, so that no piece rereads the plan.
  struct Download {
    v1::Plan plan;
    std::vector<uint32_t> legs;
    uint64_t rollbacks = 0;  // The database's count when this was made.
    size_t whole_legs = 0;
    uint64_t whole_bytes = 0;  // Of those and the plan.
    uint64_t total_bytes = 0;
  };
  absl::Status StartDownload(const v1::EnrolResponse& enrolment);
  absl::StatusOr<uint64_t> PartLength(uint32_t part);
  absl::StatusOr<std::string> ReadPart(uint32_t part);

  std::optional<StoreKeys> keys_;
  std::optional<CipherMount> cipher_;
  std::unique_ptr<Database> database_;
  std::unique_ptr<TeamJournal> journal_;
  KeptFold fold_;
  std::optional<Download> download_;
};

}  // namespace caravan
