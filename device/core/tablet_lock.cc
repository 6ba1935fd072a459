// The tablet's actions on the lock of its store.
#include "device/core/tablet.h"
#include "engine/journal/lock/hand_over.h"
#include "engine/journal/messages.h"
#include "engine/support/status.h"

namespace caravan {

absl::Status Tablet::Load(IfAbsent if_absent) {
  ASSIGN_OR_RETURN(lock_, ReadLock(location_));
  if (lock_) return absl::OkStatus();
  ASSIGN_OR_RETURN(store_, TabletStore::Open(location_, if_absent));
  return absl::OkStatus();
}

void Tablet::CloseStore() {
  session_.reset();
  store_.reset();
}

// Makes the store anew if its lock is not the one that the invitation asks for. Only a store that
// no server has answered is ever erased, and that holds no record.
absl::Status Tablet::FitStoreTo(const v1::Invitation& invitation,
                                const std::optional<std::string>& passphrase) {
  if (invitation.lock_key() == (lock_ ? lock_->lock_key() : "")) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto enrolment, store_->Enrolment());
  if (enrolment) return absl::OkStatus();
  std::optional<v1::StoreLock> lock;
  std::optional<StoreKeys> keys;
  if (!invitation.lock_key().empty()) {
    if (!passphrase) {
      return MakeError(messages::kNeedsPassphrase);
    }
    ASSIGN_OR_RETURN(const NewLock made,
                     MakeLock(invitation.lock_key(), *passphrase, *environment_));
    lock = made.lock;
    keys.emplace(made.keys);
  }
  CloseStore();
  lock_.reset();
  RETURN_IF_ERROR(EraseStore(location_, lock));
  lock_ = std::move(lock);
  ASSIGN_OR_RETURN(store_,
                   TabletStore::Open(location_, IfAbsent::kCreate, keys ? &*keys : nullptr));
  return absl::OkStatus();
}

absl::StatusOr<Reply> Tablet::LockAction(absl::string_view action, Request& request) {
  const std::string passphrase = action == "unlock" ? request.arguments.Text("passphrase") : "";
  RETURN_IF_ERROR(request.arguments.Finish());
  if (!lock_ && action != "lock_state") {
    return MakeError(messages::kNoLock);
  }
  if (action == "lock" || action == "hand_over") CloseStore();
  if (action == "unlock") {
    ASSIGN_OR_RETURN(const StoreKeys keys, OpenLock(*lock_, passphrase));
    if (!store_) {
      ASSIGN_OR_RETURN(store_, TabletStore::Open(location_, IfAbsent::kCreate, &keys));
    }
  }
  std::string file;
  if (action == "hand_over") {
    ASSIGN_OR_RETURN(file, WriteHandOver(location_));
  }
  return Reply::Of(LockState{lock_.has_value(), store_ == nullptr}, std::move(file));
}

}  // namespace caravan
