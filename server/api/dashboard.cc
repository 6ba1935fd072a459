#include "server/api/dashboard.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"
#include "server/api/messages.h"
#include "server/store/versions.h"

namespace caravan {
namespace {

unsigned HttpStatusOf(const absl::Status& status) {
  switch (status.code()) {
    case absl::StatusCode::kUnauthenticated:
      return 401;
    case absl::StatusCode::kPermissionDenied:
      return 403;
    case absl::StatusCode::kNotFound:
      return 404;
    case absl::StatusCode::kInvalidArgument:
    case absl::StatusCode::kAlreadyExists:
    case absl::StatusCode::kFailedPrecondition:
      return 400;
    default:
      return CauseOf(status) == "limit" ? 429 : 500;
  }
}

// Another site's page cannot send this header without a leave that the server never gives. The
// cookie is SameSite=Strict too, but that counts another port of the same host as the same site.
bool IsOwnPage(const HttpRequest& request) {
  const std::string site = request.Header("Sec-Fetch-Site");
  return request.Header("X-Caravan") == "1" && (site.empty() || site == "same-origin");
}

// No route takes more than a list of texts, and the parser would take any depth.
Json ParseShallow(const std::string& body) {
  bool deep = false;
  Json json = Json::parse(
      body, [&deep](int depth, Json::parse_event_t, Json&) { return !(deep |= depth > 2); }, false);
  return deep ? Json() : json;
}

absl::StatusOr<std::string> VersionFor(Lane lane, Survey& survey) {
  ASSIGN_OR_RETURN(std::string version, RecordsVersion(survey.database()));
  if (lane == Lane::kSharedByRecords) return version;
  ASSIGN_OR_RETURN(const std::string contacts, ContactsVersion(survey.database()));
  return absl::StrCat(version, contacts, survey.environment().Now().unix_ms / 3'600'000);
}

}  // namespace

Dashboard::Dashboard(Survey* survey, bool https, Dashboard* host)
    : survey_(survey),
      https_(https),
      host_(host),
      cookie_(host != nullptr ? host->cookie_
                              : absl::StrCat(https ? "__Host-" : "", "caravan-",
                                             ShortName(survey->key().public_key()))),
      pulse_(survey),
      readers_(survey) {
  for (const std::vector<ApiRoute>& group :
       {AccountRoutes(), ViewRoutes(), PlanningRoutes(), ActionRoutes(), LaboratoryRoutes(),
        WaveRoutes(), ImportRoutes(), MapRoutes(), GuideRoutes(), RecordRoutes(), RoadRoutes(),
        ReportRoutes()}) {
    for (const ApiRoute& route : group) routes_.emplace(absl::StrCat("/api/", route.name), route);
  }
}

std::string Dashboard::SessionOf(const HttpRequest& request) const {
  for (absl::string_view cookie : absl::StrSplit(request.Header("Cookie"), ';')) {
    cookie = absl::StripAsciiWhitespace(cookie);
    if (absl::ConsumePrefix(&cookie, cookie_ + "=")) return std::string(cookie);
  }
  return "";
}

absl::StatusOr<Account> Dashboard::AccountOf(Survey& survey, const std::string& session) const {
  if (host_ == nullptr) return SessionAccount(survey, session);
  return host_->readers_.With([&](Survey& own) { return SessionAccount(own, session); });
}

bool Dashboard::MayUpload(const HttpRequest& request) {
  if (!IsOwnPage(request) || !routes_.contains(request.path)) return false;
  const absl::StatusOr<Account> account =
      readers_.With([&](Survey& survey) { return AccountOf(survey, SessionOf(request)); });
  return account.ok() && account->rank == Rank::kCoordinator;
}

bool Dashboard::IsQuick(const HttpRequest& request) const {
  const auto found = routes_.find(request.path);
  return found == routes_.end() || found->second.lane == Lane::kPulse;
}

absl::StatusOr<Dashboard::Outcome> Dashboard::Call(const ApiRoute& route, Survey& survey,
                                                   const HttpRequest& request) const {
  if (!IsOwnPage(request)) return MakeError(messages::kForeignRequest);
  const std::string session = SessionOf(request);
  ASSIGN_OR_RETURN(const Account account, AccountOf(survey, session));
  if (account.rank < route.needs) {
    if (account.rank == Rank::kAnyone) return MakeError(messages::kNotLoggedIn);
    return MakeError(messages::kNotCoordinator);
  }
  survey.NeedPlan().IgnoreError();  // Another connection may have frozen it. Routes check for it.
  const auto handle = [&]() -> absl::StatusOr<Outcome> {
    const Json arguments = ParseShallow(request.body);
    ApiCall call = {survey, account, session, Arguments(&arguments)};
    ASSIGN_OR_RETURN(ApiReply reply, route.handle(call));
    return Outcome{reply.file_name.empty() ? JsonText(reply.json) : std::move(reply.file),
                   reply.file_name, reply.session};
  };
  if (route.lane != Lane::kSharedByRecords && route.lane != Lane::kSharedByContacts)
    return handle();

  // The version and the answer are read in one transaction, so they belong together.
  std::shared_ptr<const Outcome> shared;
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::string version, VersionFor(route.lane, survey));
    const std::string name =
        Hash({route.name, absl::StrCat(static_cast<int>(account.rank)), request.body});
    ASSIGN_OR_RETURN(shared, survey.answers().Find(name, version)->Get(handle));
    return absl::OkStatus();
  }));
  return *shared;
}

absl::StatusOr<Dashboard::Outcome> Dashboard::RouteSerially(const ApiRoute& route,
                                                            const std::string& peer,
                                                            const HttpRequest& request) {
  const std::lock_guard lock(serial_mutex_);
  const int64_t now = survey_->environment().Now().unix_ms;
  // A page asks again by itself, so only a guess at a secret is an attempt.
  const bool guesses = request.path == "/api/login" || request.path == "/api/setup" ||
                       request.path == "/api/password";
  if (guesses && limiter_.Blocked(peer, now))
    return MakeError(messages::kLimit, {{"limit", Warning{&messages::kTooManyAttempts}}});
  absl::StatusOr<Outcome> outcome = Call(route, *survey_, request);
  if (guesses &&
      (absl::IsUnauthenticated(outcome.status()) || absl::IsPermissionDenied(outcome.status()))) {
    limiter_.Fail(peer, now);
    survey_
        ->Audit("a browser at " + peer, "refuse",
                absl::StrCat(request.path, ": ", outcome.status().message()))
        .IgnoreError();
  }
  return outcome;
}

absl::StatusOr<Dashboard::Outcome> Dashboard::Route(const std::string& peer,
                                                    const HttpRequest& request) {
  const auto found = routes_.find(request.path);
  if (found == routes_.end()) return absl::NotFoundError("there is no such route");
  const ApiRoute& route = found->second;
  if (route.lane == Lane::kSerial) return RouteSerially(route, peer, request);
  const auto call = [&](Survey& survey) { return Call(route, survey, request); };
  if (route.lane != Lane::kPulse) return readers_.With(call);
  const std::lock_guard lock(pulse_mutex_);
  return pulse_.With(call);
}

HttpResponse Dashboard::Answer(const std::string& peer, const HttpRequest& request) {
  absl::StatusOr<Outcome> outcome = Route(peer, request);
  HttpResponse response = {200, {{"Cache-Control", "no-store"}}};
  if (!outcome.ok()) {
    response.status = HttpStatusOf(outcome.status());
    outcome = Outcome{JsonText(ToJson(DescribeError(outcome.status())))};
  }
  if (outcome->session) {
    response.headers.emplace_back(
        "Set-Cookie",
        absl::StrCat(cookie_, "=", *outcome->session,
                     "; Path=/; HttpOnly; SameSite=Strict; Max-Age=",
                     outcome->session->empty() ? 0 : kSessionMs / 1000, https_ ? "; Secure" : ""));
  }
  const bool download = !outcome->file_name.empty();
  if (download) {
    response.headers.emplace_back(
        "Content-Disposition", absl::StrCat("attachment; filename=\"", outcome->file_name, "\""));
  }
  response.headers.emplace_back("Content-Type",
                                download ? "application/octet-stream" : "application/json");
  response.body = std::move(outcome->body);
  return response;
}

}  // namespace caravan
