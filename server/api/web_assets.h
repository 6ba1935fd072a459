// The web files that are built into the program.
#pragma once

#include <vector>

#include "absl/strings/string_view.h"
#include "server/http/message.h"

namespace caravan {

struct WebAsset {
  absl::string_view
      path;  // Such as "/app/index.html". Twins ending in ".br" and ".gz" are it compressed.
  absl::string_view bytes;
};

// Defined by the build: see cmake/embed.cmake.
const std::vector<WebAsset>& WebAssets();

HttpResponse ServeAsset(const HttpRequest& request);

}  // namespace caravan
