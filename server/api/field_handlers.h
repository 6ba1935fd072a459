// caravan.v1.FieldService, apart from any transport. gRPC and gRPC-Web both call this.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "caravan/v1/maps.pb.h"
#include "caravan/v1/sync.pb.h"
#include "server/api/failure_limiter.h"
#include "server/api/group_commit.h"
#include "server/store/survey.h"
#include "server/store/survey_pool.h"

namespace caravan {

class FieldHandlers;

// Finds the handlers of the survey's rehearsal, for a caller that belongs to it. Null for any
// other.
class RehearsalFinder {
 public:
  virtual ~RehearsalFinder() = default;
  virtual std::shared_ptr<FieldHandlers> ByInvitation(absl::string_view secret) = 0;
  // Fails for a tablet of a rehearsal that has ended.
  virtual absl::StatusOr<std::shared_ptr<FieldHandlers>> ByCredential(
      const v1::Credential& credential) = 0;
};

// Safe to call from many threads. `peer` is the caller's IP address.
class FieldHandlers {
 public:
  // `survey` must outlive this and have no other user. `report` is told of the server's own faults,
  // whose details callers do not get.
  FieldHandlers(Survey* survey, std::function<void(const absl::Status&)> report,
                RehearsalFinder* rehearsal = nullptr)
      : survey_(survey), report_(std::move(report)), rehearsal_(rehearsal) {}

  absl::StatusOr<v1::EnrolResponse> Enrol(const std::string& peer, const v1::EnrolRequest& request);
  absl::StatusOr<v1::DownloadResponse> Download(const std::string& peer,
                                                const v1::DownloadRequest& request);
  absl::StatusOr<v1::SyncResponse> Sync(const std::string& peer, const v1::SyncRequest& request);
  absl::StatusOr<v1::MapResponse> DownloadMap(const std::string& peer,
                                              const v1::MapRequest& request);

  // The same by path, such as "/caravan.v1.FieldService/Sync", on encoded messages.
  absl::StatusOr<std::string> Call(const std::string& peer, absl::string_view path,
                                   absl::string_view request);

 private:
  // Logs and counts a refusal, and returns what the caller is told. Requires mutex_.
  // A tablet `retries` a download or a sync by itself, so those refusals are not each logged.
  absl::Status Answer(const std::string& peer, absl::string_view who, bool retries,
                      const absl::Status& failure);

  Survey* survey_;
  std::function<void(const absl::Status&)> report_;
  RehearsalFinder* rehearsal_;  // May be null.
  std::mutex mutex_;            // Guards the survey's database and journals, and limiter_.
  FailureLimiter limiter_;
  GroupCommit syncs_{&survey_->database(), &mutex_};
  SurveyPool map_readers_{survey_};  // So that no sync waits for a map.
};

}  // namespace caravan
