#include "server/api/web_assets.h"

#include <algorithm>

#include "absl/strings/match.h"

namespace caravan {
namespace {

const WebAsset* FindAsset(const std::string& path) {
  const auto found = std::find_if(WebAssets().begin(), WebAssets().end(),
                                  [&](const WebAsset& asset) { return asset.path == path; });
  return found == WebAssets().end() ? nullptr : &*found;
}

const char* MediaType(absl::string_view path) {
  for (const auto& [ending, type] : {std::pair(".html", "text/html; charset=utf-8"),
                                     {".js", "text/javascript; charset=utf-8"},
                                     {".css", "text/css; charset=utf-8"},
                                     {".wasm", "application/wasm"},
                                     {".webmanifest", "application/manifest+json"},
                                     {".txt", "text/plain; charset=utf-8"},
                                     {".svg", "image/svg+xml"},
                                     {".png", "image/png"}}) {
    if (absl::EndsWith(path, ending)) return type;
  }
  return "application/octet-stream";
}

}  // namespace

HttpResponse ServeAsset(const HttpRequest& request) {
  const std::string path = (request.path == "/" ? "/dashboard/" : request.path) +
                           (absl::EndsWith(request.path, "/") ? "index.html" : "");
  const WebAsset* asset = FindAsset(path);
  if (asset == nullptr) {
    return TextResponse(
        404, WebAssets().empty()
                 ? "This program was built without the web app; build it with ./run build."
                 : "There is no such file.");
  }
  HttpResponse response = {200,
                           {{"Content-Type", MediaType(path)},
                            {"Vary", "Accept-Encoding"},
                            {"Cache-Control", "no-cache"}}};
  for (const auto& [encoding, ending] : {std::pair("br", ".br"), {"gzip", ".gz"}}) {
    const WebAsset* packed = FindAsset(path + ending);
    if (packed == nullptr || !request.Accepts(encoding)) continue;
    asset = packed;
    response.headers.emplace_back("Content-Encoding", encoding);
    break;
  }
  response.static_body = asset->bytes;
  return response;
}

}  // namespace caravan
