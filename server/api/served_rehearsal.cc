#include "server/api/served_rehearsal.h"

#include <optional>
#include <utility>

#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/api/dashboard.h"
#include "server/field/enrolment.h"
#include "server/guide/messages.h"
#include "server/guide/rehearsal.h"

namespace caravan {
namespace {

constexpr absl::string_view kRehearsalPrefix = "/rehearsal";

// The request without the prefix, if it has it.
std::optional<HttpRequest> WithinRehearsal(const HttpRequest& request) {
  absl::string_view path = request.path;
  if (!absl::ConsumePrefix(&path, kRehearsalPrefix) || !absl::StartsWith(path, "/"))
    return std::nullopt;
  HttpRequest inner = request;
  inner.path = std::string(path);
  return inner;
}

bool IsAboutAccounts(const HttpRequest& request) {
  for (const ApiRoute& route : AccountRoutes()) {
    if (request.path == absl::StrCat("/api/", route.name)) return route.lane != Lane::kPulse;
  }
  return false;
}

}  // namespace

struct ServedRehearsal::Site {
  Site(std::unique_ptr<Survey> for_pages, std::unique_ptr<Survey> for_tablets,
       const ServedRehearsal& owner)
      : watched(std::move(for_pages)),
        served(std::move(for_tablets)),
        readers(watched.get()),
        dashboard(watched.get(), owner.https_, owner.dashboard_),
        handlers(served.get(), owner.report_) {}

  std::unique_ptr<Survey> watched, served;
  SurveyPool readers;
  Dashboard dashboard;
  FieldHandlers handlers;
};

ServedRehearsal::ServedRehearsal(const Survey* survey, Dashboard* dashboard, bool https,
                                 std::function<void(const absl::Status&)> report)
    : real_(survey), dashboard_(dashboard), https_(https), report_(std::move(report)) {}

absl::Status ServedRehearsal::Refresh(Survey& real) {
  ASSIGN_OR_RETURN(const RehearsalView view, ViewRehearsal(real));
  if (view.database.value_or("") == path_) return absl::OkStatus();
  site_.reset();
  path_.clear();
  if (!view.database) return absl::OkStatus();
  ASSIGN_OR_RETURN(auto watched, Survey::Open({*view.database}, &real.environment()));
  ASSIGN_OR_RETURN(auto served, Survey::Open({*view.database}, &real.environment()));
  site_ = std::make_shared<Site>(std::move(watched), std::move(served), *this);
  path_ = *view.database;
  return absl::OkStatus();
}

std::shared_ptr<ServedRehearsal::Site> ServedRehearsal::Current() {
  const std::lock_guard lock(mutex_);
  const absl::Status refreshed = real_.With([&](Survey& real) { return Refresh(real); });
  if (!refreshed.ok()) report_(refreshed);
  return site_;
}

std::shared_ptr<FieldHandlers> ServedRehearsal::ByInvitation(absl::string_view secret) {
  const std::shared_ptr<Site> site = Current();
  if (!site || !site->readers.With([&](Survey& own) { return CheckInvited(own, secret); }).ok())
    return nullptr;
  return {site, &site->handlers};
}

absl::StatusOr<std::shared_ptr<FieldHandlers>> ServedRehearsal::ByCredential(
    const v1::Credential& credential) {
  const std::shared_ptr<Site> site = Current();
  if (site && Authenticate(site->served->key().public_key(), credential).ok())
    return std::shared_ptr<FieldHandlers>(site, &site->handlers);
  // Tablets that were left on an ended one keep trying. Counted as strangers, they would use up
  // the attempts of the room in which the real survey's tablets are joining.
  ASSIGN_OR_RETURN(const std::vector<std::string> keys, real_.With(RehearsalKeys));
  for (const std::string& key : keys) {
    if (Authenticate(key, credential).ok()) return MakeError(messages::kRehearsalEnded);
  }
  return nullptr;
}

HttpResponse ServedRehearsal::Answer(const HttpOptions& options, FieldHandlers* handlers,
                                     const HttpRequest& request) {
  // A browser has one store for all paths, so there must be only one app.
  if (absl::StartsWith(request.path, "/app")) return TextResponse(404, "There is no such file.");
  if (IsAboutAccounts(request))
    return MakeHttpService(options, handlers, dashboard_).answer(request);
  if (const std::shared_ptr<Site> site = Current())
    return MakeHttpService(options, &site->handlers, &site->dashboard).answer(request);
  if (request.path == "/") return {302, {{"Location", "../"}, {"Cache-Control", "no-store"}}};
  return {404,
          {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}},
          JsonText(ToJson(DescribeError(MakeError(messages::kNoRehearsal))))};
}

HttpService ServedRehearsal::Service(const HttpOptions& options, FieldHandlers* handlers) {
  HttpService service = MakeHttpService(options, handlers, dashboard_);
  // Both dashboards have the same routes and the same accounts.
  service.admit = [admit = service.admit](const HttpRequest& request, uint64_t length) {
    return admit(WithinRehearsal(request).value_or(request), length);
  };
  service.answer = [this, options, handlers,
                    answer = service.answer](const HttpRequest& request) -> HttpResponse {
    if (request.path == kRehearsalPrefix) return {302, {{"Location", "rehearsal/"}}};
    const std::optional<HttpRequest> inner = WithinRehearsal(request);
    return inner ? Answer(options, handlers, *inner) : answer(request);
  };
  return service;
}

}  // namespace caravan
