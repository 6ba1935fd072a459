// A browser's side of gRPC-Web: one kept HTTP/1.1 connection over TLS to loopback.
#pragma once

#include <openssl/ssl.h>

#include <string>

#include "absl/status/statusor.h"

namespace caravan {

// It ends the program if the connection fails. It does not check the server's certificate.
class WebLink {
 public:
  // Connects, and shakes hands.
  explicit WebLink(int port);
  ~WebLink();
  WebLink(const WebLink&) = delete;
  WebLink& operator=(const WebLink&) = delete;

  absl::StatusOr<std::string> Call(const std::string& path, const std::string& request);
  // The body of the response to one request.
  std::string Ask(const std::string& method, const std::string& path, const std::string& body);

 private:
  BIO* connection_;
};

}  // namespace caravan
