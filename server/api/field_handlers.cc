#include "server/api/field_handlers.h"

#include "absl/strings/strip.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/field/enrolment.h"
#include "server/field/exchange.h"
#include "server/field/messages.h"
#include "server/maps/team_map.h"

namespace caravan {
namespace {

absl::Status TooManyFailures() {
  return absl::ResourceExhaustedError("too many failed attempts from this address; wait a minute");
}

std::string CallerName(const absl::StatusOr<v1::Claims>& claims) {
  return claims.ok() ? "tablet " + ShortName(claims->enrolment().device()) : "a stranger";
}

absl::StatusOr<std::vector<SealedSegment>> CheckSeals(const v1::SyncRequest& request,
                                                      absl::string_view server_key) {
  if (static_cast<size_t>(request.segments_size()) > kMaxBatchSegments ||
      static_cast<size_t>(request.shared_size()) > kMaxBranchesPerTeam) {
    return Invalid("a request may hold up to ", kMaxBatchSegments, " segments and ",
                   kMaxBranchesPerTeam, " heads");
  }
  std::vector<SealedSegment> sealed;
  size_t events = 0;
  for (const v1::Segment& segment : request.segments()) {
    events += static_cast<size_t>(segment.events_size());
    if (events > kMaxBatchEvents)
      return Invalid("a request may hold up to ", kMaxBatchEvents, " records");
    ASSIGN_OR_RETURN(sealed.emplace_back(), CheckSeal(segment, server_key));
  }
  return sealed;
}

absl::Status CheckTabletInService(Survey& survey, const v1::Claims& claims) {
  return survey.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(claims.team()));
    if (AccessOf(journal->membership(), claims.enrolment()) == v1::ACCESS_IN_SERVICE)
      return absl::OkStatus();
    return MakeError(messages::kTabletRetired);
  });
}

template <typename Request, typename Response>
absl::StatusOr<std::string> CallEncoded(
    FieldHandlers& handlers,
    absl::StatusOr<Response> (FieldHandlers::*method)(const std::string&, const Request&),
    const std::string& peer, absl::string_view encoded) {
  Request request;
  if (!request.ParseFromArray(encoded.data(), static_cast<int>(encoded.size()))) {
    return Invalid("the request is not a ", request.GetTypeName());
  }
  ASSIGN_OR_RETURN(const Response response, (handlers.*method)(peer, request));
  return response.SerializeAsString();
}

}  // namespace

absl::Status FieldHandlers::Answer(const std::string& peer, absl::string_view who, bool retries,
                                   const absl::Status& failure) {
  if (absl::IsUnauthenticated(failure) || absl::IsPermissionDenied(failure) ||
      absl::IsInvalidArgument(failure)) {
    const int64_t now = survey_->environment().Now().unix_ms;
    if (limiter_.Blocked(peer, now)) return TooManyFailures();
    limiter_.Fail(peer, now);
    const std::string actor = absl::StrCat(who, " at ", peer);
    const absl::Status logged = retries
                                    ? survey_->AuditRecurring(actor, "refuse", failure.message())
                                    : survey_->Audit(actor, "refuse", failure.message());
    if (!logged.ok()) report_(logged);
    return failure;
  }
  report_(failure);
  if (CauseOf(failure) == "limit") return failure;
  if (absl::IsAborted(failure)) return absl::UnavailableError("the server is busy");
  const char* safe =
      "; nothing was acknowledged, and the tablet keeps its records. Tell the coordinator";
  if (absl::IsResourceExhausted(failure) || absl::IsUnavailable(failure)) {
    return absl::ResourceExhaustedError(absl::StrCat("its disk is full or failing", safe));
  }
  return absl::InternalError(absl::StrCat("it has a fault", safe));
}

absl::StatusOr<v1::EnrolResponse> FieldHandlers::Enrol(const std::string& peer,
                                                       const v1::EnrolRequest& request) {
  const std::lock_guard lock(mutex_);
  // Even a right guess is turned away, or the limit would not slow guessing.
  if (limiter_.Blocked(peer, survey_->environment().Now().unix_ms)) return TooManyFailures();
  if (const auto other =
          rehearsal_ != nullptr ? rehearsal_->ByInvitation(request.secret()) : nullptr)
    return other->Enrol(peer, request);
  absl::StatusOr<v1::EnrolResponse> response = Redeem(*survey_, request);
  if (!response.ok()) return Answer(peer, "a new tablet", false, response.status());
  return response;
}

absl::StatusOr<v1::DownloadResponse> FieldHandlers::Download(const std::string& peer,
                                                             const v1::DownloadRequest& request) {
  const auto claims = Authenticate(survey_->key().public_key(), request.credential());
  if (!claims.ok() && rehearsal_ != nullptr) {
    ASSIGN_OR_RETURN(const auto other, rehearsal_->ByCredential(request.credential()));
    if (other) return other->Download(peer, request);
  }
  const std::lock_guard lock(mutex_);
  auto response = claims.ok() ? ServePiece(*survey_, *claims, request) : claims.status();
  if (!response.ok()) return Answer(peer, CallerName(claims), true, response.status());
  return response;
}

absl::StatusOr<v1::SyncResponse> FieldHandlers::Sync(const std::string& peer,
                                                     const v1::SyncRequest& request) {
  const std::string& server_key = survey_->key().public_key();
  const auto claims = Authenticate(server_key, request.credential());
  if (!claims.ok() && rehearsal_ != nullptr) {
    ASSIGN_OR_RETURN(const auto other, rehearsal_->ByCredential(request.credential()));
    if (other) return other->Sync(peer, request);
  }
  const auto sealed = claims.ok() ? CheckSeals(request, server_key) : claims.status();
  v1::SyncResponse response;
  const auto exchange = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(response, Exchange(*survey_, *claims, request, *sealed));
    return absl::OkStatus();
  };
  const absl::Status status = sealed.ok() ? syncs_.Write(exchange) : sealed.status();
  if (status.ok()) return response;
  const std::lock_guard lock(mutex_);
  return Answer(peer, CallerName(claims), true, status);
}

absl::StatusOr<v1::MapResponse> FieldHandlers::DownloadMap(const std::string& peer,
                                                           const v1::MapRequest& request) {
  const auto claims = Authenticate(survey_->key().public_key(), request.credential());
  if (!claims.ok() && rehearsal_ != nullptr) {
    ASSIGN_OR_RETURN(const auto other, rehearsal_->ByCredential(request.credential()));
    if (other) return other->DownloadMap(peer, request);
  }
  std::unique_lock lock(mutex_);
  const absl::Status access =
      claims.ok() ? CheckTabletInService(*survey_, *claims) : claims.status();
  if (!access.ok()) return Answer(peer, CallerName(claims), true, access);
  lock.unlock();
  auto response =
      map_readers_.With([&](Survey& survey) { return ServeMap(survey, claims->team(), request); });
  if (response.ok()) return response;
  report_(response.status());
  return absl::InternalError("the server cannot read its map; tell the coordinator");
}

absl::StatusOr<std::string> FieldHandlers::Call(const std::string& peer, absl::string_view path,
                                                absl::string_view request) {
  if (request.size() > kMaxMessageBytes) {
    return absl::ResourceExhaustedError(
        absl::StrCat("a message may take ", kMaxMessageBytes, " bytes"));
  }
  if (absl::ConsumePrefix(&path, "/caravan.v1.FieldService/")) {
    if (path == "Enrol") return CallEncoded(*this, &FieldHandlers::Enrol, peer, request);
    if (path == "Download") return CallEncoded(*this, &FieldHandlers::Download, peer, request);
    if (path == "Sync") return CallEncoded(*this, &FieldHandlers::Sync, peer, request);
    if (path == "DownloadMap")
      return CallEncoded(*this, &FieldHandlers::DownloadMap, peer, request);
  }
  return absl::UnimplementedError("there is no such method");
}

}  // namespace caravan
