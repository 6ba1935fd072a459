#include "tests/bench/web_link.h"

#include <arpa/inet.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace caravan {
namespace {

void NeedConnection(bool works) {
  if (works) return;
  std::fputs("The server has closed or refused an HTTP connection.\n", stderr);
  std::abort();
}

}  // namespace

WebLink::WebLink(int port) {
  static SSL_CTX* const kContext = SSL_CTX_new(TLS_client_method());
  connection_ = BIO_new_ssl_connect(kContext);
  BIO_set_conn_hostname(connection_, absl::StrCat("127.0.0.1:", port).c_str());
  BIO_set_conn_mode(connection_, BIO_SOCK_NODELAY);
  NeedConnection(BIO_do_connect(connection_) == 1);
}

WebLink::~WebLink() { BIO_free_all(connection_); }

std::string WebLink::Ask(const std::string& method, const std::string& path,
                         const std::string& body) {
  const std::string request =
      absl::StrCat(method, " ", path, " HTTP/1.1\r\nHost: localhost\r\n",
                   "Content-Type: application/grpc-web+proto\r\nContent-Length: ", body.size(),
                   "\r\n\r\n", body);
  NeedConnection(BIO_write(connection_, request.data(), static_cast<int>(request.size())) > 0);
  const std::string length = "Content-Length: ";
  for (std::string response;;) {
    std::array<char, 4096> piece = {};
    const int got = BIO_read(connection_, piece.data(), piece.size());
    NeedConnection(got > 0);
    response.append(piece.data(), got);
    const size_t end = response.find("\r\n\r\n");
    if (end != std::string::npos &&
        response.size() - end - 4 ==
            std::stoul(response.substr(response.find(length) + length.size(), 20))) {
      return response.substr(end + 4);
    }
  }
}

absl::StatusOr<std::string> WebLink::Call(const std::string& path, const std::string& request) {
  uint32_t size = htonl(static_cast<uint32_t>(request.size()));
  std::string header(1 + sizeof size, '\0');
  std::memcpy(&header[1], &size, sizeof size);
  const std::string frames = Ask("POST", path, header + request);
  if (!absl::EndsWith(frames, "grpc-status:0\r\n")) return absl::UnknownError(frames);
  std::memcpy(&size, &frames[1], sizeof size);
  return frames.substr(header.size(), ntohl(size));
}

}  // namespace caravan
