// Serves a survey's rehearsal on the survey's own ports. Tablets use the same app and paths for
// both, and are told apart by their credentials. The rehearsal's dashboard is under /rehearsal/,
// and has the real survey's accounts.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "server/api/http_server.h"
#include "server/store/survey_pool.h"

namespace caravan {

// Safe to call from many threads. It notices a rehearsal that any process starts or ends.
class ServedRehearsal : public RehearsalFinder {
 public:
  // `survey` and `dashboard` are the real ones, and must outlive this. `https` is as for the
  // latter.
  ServedRehearsal(const Survey* survey, Dashboard* dashboard, bool https,
                  std::function<void(const absl::Status&)> report);

  std::shared_ptr<FieldHandlers> ByInvitation(absl::string_view secret) override;
  absl::StatusOr<std::shared_ptr<FieldHandlers>> ByCredential(
      const v1::Credential& credential) override;

  // MakeHttpService() for the real survey, with the rehearsal's dashboard added. This and
  // `handlers` must outlive it.
  HttpService Service(const HttpOptions& options, FieldHandlers* handlers);

 private:
  struct Site;

  // Null while there is no rehearsal. One that cannot be opened is reported, and counts as none.
  std::shared_ptr<Site> Current();
  absl::Status Refresh(Survey& real);
  HttpResponse Answer(const HttpOptions& options, FieldHandlers* handlers,
                      const HttpRequest& request);

  SurveyPool real_;
  Dashboard* dashboard_;
  bool https_;
  std::function<void(const absl::Status&)> report_;
  std::mutex mutex_;  // Guards path_ and site_.
  std::string path_;
  std::shared_ptr<Site> site_;
};

}  // namespace caravan
