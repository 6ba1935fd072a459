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
                                     {".svg", "image/svg+xml"},
                                     {".png", "image/png"}}) {
    if (absl::EndsWith(path, ending)) return type;
  }
  return "application/octet-stream";
}

}  // namespace

void ServeAsset(const httplib::Request& request, httplib::Response& response) {
  const std::string path = (request.path == "/" ? "/dashboard/" : request.path) +
                           (request.path.back() == '/' ? "index.html" : "");
  const WebAsset* asset = FindAsset(path);
  if (asset == nullptr) {
    response.status = 404;
    response.set_content(
        WebAssets().empty()
            ? "This program was built without the web app; build it with ./run build.\n"
            : "There is no such file.\n",
        "text/plain; charset=utf-8");
    return;
  }
  const WebAsset* packed = FindAsset(path + ".gz");
  if (packed != nullptr && absl::StrContains(request.get_header_value("Accept-Encoding"), "gzip")) {
    asset = packed;
    response.set_header("Content-Encoding", "gzip");
  }
  response.set_header("Vary", "Accept-Encoding");
  response.set_header("Cache-Control", "no-cache");
  response.set_content_provider(
      asset->bytes.size(), MediaType(path),
      [bytes = asset->bytes](size_t offset, size_t, httplib::DataSink& sink) {
        return sink.write(bytes.data() + offset, bytes.size() - offset);
      });
}

}  // namespace caravan
