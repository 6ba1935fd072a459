// An HTTP/1.1 server on Boost.Beast and Asio. One thread does the input and output of every
// connection, and whole requests go to fixed pools of workers, so an idle or slow client holds no
// thread. Boost's headers are slow to compile: only this folder's .cc files may include them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/support/address.h"
#include "server/http/message.h"

struct ssl_ctx_st;

namespace caravan {

// What to do with a request whose body is still unread.
struct HttpAdmission {
  std::optional<HttpResponse> refusal = {};  // Sent at once, and the connection is closed.
  uint64_t most_body_bytes = 0;
  // A trusted caller's body does not count against the memory that all other bodies share.
  bool trusted = false;
  size_t pool = 0;  // Which of `pool_threads` answers it.
};

struct HttpService {
  // Gets the Content-Length, or 0. It runs on the connections' thread, so it must be quick.
  std::function<HttpAdmission(const HttpRequest&, uint64_t)> admit;
  // Runs on a worker. The body of an answer to HEAD is left out.
  std::function<HttpResponse(const HttpRequest&)> answer;
  std::vector<size_t> pool_threads;
  HttpHeaders common_headers;  // Of every response, refusals included.
  // Asked for each new connection. Without it the server speaks plain text.
  std::function<std::shared_ptr<ssl_ctx_st>()> tls;
  // Told once when connections begin to be refused, as for lack of file descriptors.
  std::function<void(const absl::Status&)> warn;
};

// The process must ignore SIGPIPE.
class HttpListener {
 public:
  static absl::StatusOr<std::unique_ptr<HttpListener>> Start(const Address& address,
                                                             HttpService service);
  // Takes no new requests, and lets those under way finish.
  virtual ~HttpListener() = default;

  // With the port that it really has.
  virtual Address address() const = 0;
  // A failed accept() is retried. This is an error only once the listening socket itself is gone.
  virtual absl::Status Health() const = 0;
};

}  // namespace caravan
