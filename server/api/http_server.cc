#include "server/api/http_server.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "engine/journal/sync/limits.h"
#include "server/api/dashboard.h"
#include "server/api/grpc_web.h"
#include "server/api/gzip.h"
#include "server/api/web_assets.h"

namespace caravan {
namespace {

constexpr size_t kMaxBodyBytes = kMaxMessageBytes * 3 / 2;  // Room for base64.
constexpr size_t kMaxUploadBytes = size_t{192} << 20;       // From a coordinator who is logged in.

// Each has its own workers, so that a long simulation holds up neither a tablet nor the app's
// files.
enum WorkerPool : size_t { kQuickPool, kTabletPool, kDashboardPool };
constexpr size_t kQuickThreads = 2;
constexpr size_t kTabletThreads = 16;  // They check seals side by side, and share commits.
constexpr size_t kDashboardThreads = 32;

bool IsApiCall(const HttpRequest& request) {
  return request.method == "POST" && absl::StartsWith(request.path, "/api/");
}

bool IsGrpcWebCall(const HttpRequest& request) {
  return request.method == "POST" && absl::StartsWith(request.path, "/caravan.v1.");
}

HttpAdmission AdmitRequest(Dashboard& dashboard, const HttpRequest& request, uint64_t length) {
  if (!request.Header("Content-Encoding").empty())
    return {TextResponse(415, "Send the body without compression.")};
  HttpAdmission admission;
  admission.trusted = length > kMaxBodyBytes && dashboard.MayUpload(request);
  admission.most_body_bytes = admission.trusted ? kMaxUploadBytes : kMaxBodyBytes;
  admission.pool = kQuickPool;
  if (IsGrpcWebCall(request)) admission.pool = kTabletPool;
  if (IsApiCall(request) && !dashboard.IsQuick(request)) admission.pool = kDashboardPool;
  return admission;
}

std::string PeerOf(const HttpRequest& request, bool behind_proxy) {
  const std::string chain = behind_proxy ? request.Header("X-Forwarded-For") : "";
  if (chain.empty()) return request.peer;
  return std::string(absl::StripAsciiWhitespace(chain.substr(chain.rfind(',') + 1, 64)));
}

HttpResponse AnswerGrpcWeb(FieldHandlers& handlers, const std::string& peer,
                           const HttpRequest& request) {
  const std::optional<WebFormat> format = WebFormatOf(request.Header("Content-Type"));
  if (!format) return TextResponse(415, "This path takes application/grpc-web+proto.");
  absl::StatusOr<std::string> result = UnframeRequest(*format, request.body);
  if (result.ok()) result = handlers.Call(peer, request.path, *result);
  return {200,
          {{"Cache-Control", "no-store"}, {"Content-Type", WebContentType(*format)}},
          FrameResponse(*format, result)};
}

HttpResponse AnswerGet(const ServerTls* tls, const HttpRequest& request) {
  // Relative, so that a proxy may put everything under a prefix.
  if (request.path == "/app" || request.path == "/trust")
    return {302, {{"Location", request.path.substr(1) + "/"}}};
  if (request.path == "/authority.crt" && tls != nullptr)
    return {200, {{"Content-Type", "application/x-x509-ca-cert"}}, tls->own().authority};
  return ServeAsset(request);
}

}  // namespace

HttpService MakeHttpService(const HttpOptions& options, FieldHandlers* handlers,
                            Dashboard* dashboard) {
  HttpService service;
  service.admit = [dashboard](const HttpRequest& request, uint64_t length) {
    return AdmitRequest(*dashboard, request, length);
  };
  service.answer = [options, handlers, dashboard](const HttpRequest& request) {
    const std::string peer = PeerOf(request, options.behind_proxy);
    if (IsGrpcWebCall(request)) return AnswerGrpcWeb(*handlers, peer, request);
    if (IsApiCall(request)) return GzipJson(request, dashboard->Answer(peer, request));
    if (request.method == "GET" || request.method == "HEAD") return AnswerGet(options.tls, request);
    return TextResponse(404, "There is no such route.");
  };
  service.pool_threads = {kQuickThreads, kTabletThreads, kDashboardThreads};
  service.common_headers = {
      {"Content-Security-Policy",
       "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' blob: data:; "
       "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"},
      {"X-Content-Type-Options", "nosniff"},
      {"Referrer-Policy", "no-referrer"}};
  if (options.tls != nullptr) service.tls = [tls = options.tls] { return tls->BrowserContext(); };
  service.warn = options.warn;
  return service;
}

}  // namespace caravan
