// HTTP requests and responses as plain values.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/string_view.h"

namespace caravan {

using HttpHeaders = std::vector<std::pair<std::string, std::string>>;

struct HttpRequest {
  std::string method;
  std::string path;  // Without the query.
  HttpHeaders headers = {};
  std::string body = {};
  std::string peer = {};  // The IP address at the other end of the connection.

  // The last header of that name, in any case; empty if there is none.
  std::string Header(absl::string_view name) const {
    std::string last;
    for (const auto& [key, value] : headers) {
      if (absl::EqualsIgnoreCase(key, name)) last = value;
    }
    return last;
  }
  bool Accepts(absl::string_view encoding) const {
    return absl::StrContains(Header("Accept-Encoding"), encoding);
  }
};

struct HttpResponse {
  unsigned status = 200;
  HttpHeaders headers = {};  // The listener adds Content-Length and Connection.
  std::string body = {};
  absl::string_view static_body = {};  // In place of `body`: bytes that outlive the listener.
};

inline HttpResponse TextResponse(unsigned status, const std::string& sentence) {
  return {status, {{"Content-Type", "text/plain; charset=utf-8"}}, sentence + "\n"};
}

}  // namespace caravan
