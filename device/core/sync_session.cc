#include "device/core/sync_session.h"

#include <algorithm>

#include "device/core/field_work.h"
#include "engine/journal/messages.h"
#include "engine/journal/routes/features.h"
#include "engine/journal/sync/invitation.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr size_t kSmallestBudget = 256;
constexpr int kMostFailures = 6;
constexpr int kMostIdleReplies = 3;
constexpr int kMostRestarts = 10;

template <typename Message>
absl::StatusOr<Message> ParseReply(absl::string_view reply) {
  Message message;
  if (reply.size() > kMaxMessageBytes ||
      !message.ParseFromArray(reply.data(), static_cast<int>(reply.size()))) {
    return Damaged("the server's reply cannot be read; check the server's address");
  }
  return message;
}

absl::Status MarkKnown(EventStore& events,
                       const google::protobuf::RepeatedPtrField<v1::EventId>& ids) {
  for (const v1::EventId& id : ids) {
    ASSIGN_OR_RETURN(const std::optional<Place> place, events.Find(id));
    if (place) RETURN_IF_ERROR(events.MarkShared(*place));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::optional<Call>> SyncSession::Next() {
  if (finished_) return std::nullopt;
  Call call;
  RETURN_IF_ERROR(store_->database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(call, Compose());
    return absl::OkStatus();
  }));
  method_ = call.method;
  return call;
}

absl::StatusOr<Call> SyncSession::Compose() {
  ASSIGN_OR_RETURN(const auto enrolment, store_->Enrolment());
  if (!enrolment) {
    ASSIGN_OR_RETURN(const v1::Invitation invitation, store_->Invitation());
    // A version that knew no locks kept this code, and was refused.
    if (!invitation.lock_key().empty() && !store_->encrypted())
      return MakeError(messages::kNeedsPassphrase);
    ASSIGN_OR_RETURN(const SigningKey key, store_->Key());
    v1::EnrolRequest request;
    request.set_secret(invitation.secret());
    request.set_device(key.public_key());
    request.set_proof(key.Sign(kProofPurpose, invitation.secret()));
    for (const char* feature : kTabletFeatures) request.add_features(feature);
    if (store_->encrypted()) request.add_features(kLockFeature);
    return Call{"Enrol", request.SerializeAsString()};
  }
  ASSIGN_OR_RETURN(const auto wanted, store_->NextPiece());
  if (!wanted) return ComposeSync(enrolment->credential());
  piece_ = *wanted;
  totals_.downloaded_bytes = wanted->bytes_done;
  totals_.plan_bytes = wanted->bytes_total;
  v1::DownloadRequest request;
  *request.mutable_credential() = enrolment->credential();
  request.set_part(wanted->part);
  request.set_offset(wanted->offset);
  request.set_max_bytes(static_cast<uint32_t>(budget_));
  return Call{"Download", request.SerializeAsString()};
}

absl::StatusOr<Call> SyncSession::ComposeSync(const v1::Credential& credential) {
  ASSIGN_OR_RETURN(TeamJournal* const journal, store_->Journal());
  ASSIGN_OR_RETURN(const SigningKey key, store_->Key());
  const EventStore& events = journal->store();
  v1::SyncRequest request;
  *request.mutable_credential() = credential;
  request.set_max_bytes(static_cast<uint32_t>(budget_));
  request.set_unix_ms(environment_->Now().unix_ms);
  request.set_shows_queries(true);
  for (const auto& entry : events.branches()) {
    const Branch& branch = entry.second;
    if (branch.shared < branch.first) continue;
    ASSIGN_OR_RETURN(*request.add_shared(), events.IdAt(branch.writer, {branch.id, branch.shared}));
  }
  RETURN_IF_ERROR(PackSegments(events, SharedWithServer(events.branches()), key, budget_,
                               request.mutable_segments())
                      .status());
  return Call{"Sync", request.SerializeAsString()};
}

absl::Status SyncSession::OnReply(absl::string_view reply) {
  const std::string method = std::exchange(method_, "");
  if (method.empty()) return Refused("a reply came, but no call was made");
  const SyncTotals before = totals_;
  absl::Status status = store_->database().Write([&] {
    if (method == "Enrol") return TakeEnrolment(reply);
    return method == "Download" ? TakePiece(reply) : TakeEvents(reply);
  });
  if (!status.ok()) {
    totals_ = before;
    finished_ = false;
    return status;
  }
  failures_ = 0;
  budget_ = std::min(kMaxBatchBytes, budget_ + budget_ / 2);
  if (idle_ > kMostIdleReplies || restarts_ > kMostRestarts) {
    return Damaged(
        "the server answers, but the sync gets no further. The tablet's records are "
        "safe; save a bundle and tell the coordinator");
  }
  return absl::OkStatus();
}

absl::Status SyncSession::OnFailure(const absl::Status& failure) {
  method_.clear();
  if (!IsRetryable(failure) || ++failures_ >= kMostFailures) return failure;
  budget_ = std::max(kSmallestBudget, budget_ / 6);
  return absl::OkStatus();
}

absl::Status SyncSession::TakeEnrolment(absl::string_view reply) {
  ASSIGN_OR_RETURN(const auto enrolment, ParseReply<v1::EnrolResponse>(reply));
  ASSIGN_OR_RETURN(const SigningKey key, store_->Key());
  v1::Claims claims;
  if (!claims.ParseFromString(enrolment.credential().claims()) ||
      claims.enrolment().device() != key.public_key() || enrolment.team_key().size() != kKeyBytes ||
      enrolment.server_key().size() != kKeyBytes) {
    return Damaged("the server's reply is not this tablet's enrolment; try again");
  }
  return store_->PutEnrolment(enrolment);
}

absl::Status SyncSession::TakePiece(absl::string_view reply) {
  ASSIGN_OR_RETURN(const auto piece, ParseReply<v1::DownloadResponse>(reply));
  ASSIGN_OR_RETURN(const bool sound, store_->PutPiece(piece_.part, piece_.offset, piece.data()));
  if (!sound) ++idle_;
  return absl::OkStatus();
}

absl::Status SyncSession::TakeEvents(absl::string_view reply) {
  ASSIGN_OR_RETURN(const auto response, ParseReply<v1::SyncResponse>(reply));
  ASSIGN_OR_RETURN(TeamJournal* const journal, store_->Journal());
  EventStore& events = journal->store();
  const std::string& server_key = events.identity().server_key;
  const Held shared_before = SharedWithServer(events.branches());

  // A server restored from a backup has lost what it once acknowledged.
  for (const v1::EventId& id : response.missing())
    RETURN_IF_ERROR(events.ForgetShared(id.writer()));
  if (!response.missing().empty()) ++restarts_;
  RETURN_IF_ERROR(MarkKnown(events, response.heads()));
  const uint64_t unsynced = CountUnsynced(events);
  RETURN_IF_ERROR(MarkKnown(events, response.stored()));
  totals_.sent += unsynced - CountUnsynced(events);

  const uint64_t held = CountEvents(events.branches(), server_key);
  for (const v1::Segment& segment : response.segments()) {
    ASSIGN_OR_RETURN(const SealedSegment sealed, CheckSeal(segment, server_key));
    ASSIGN_OR_RETURN(const std::optional<Place> end, StoreSegment(events, sealed));
    if (end) RETURN_IF_ERROR(events.MarkShared(*end));
  }
  totals_.received += CountEvents(events.branches(), server_key) - held;

  finished_ =
      !response.more() && response.missing().empty() &&
      std::all_of(events.branches().begin(), events.branches().end(),
                  [](const auto& entry) { return entry.second.shared == entry.second.last; });
  idle_ = finished_ || SharedWithServer(events.branches()) != shared_before ? 0 : idle_ + 1;

  ASSIGN_OR_RETURN(LastContact contact, store_->Contact());
  const int64_t now = environment_->Now().unix_ms;
  contact.access = response.access();
  contact.clock_skew_ms = ClockSkew(now, response.unix_ms());
  if (finished_) contact.synced_ms = now;
  return store_->PutContact(contact);
}

}  // namespace caravan
