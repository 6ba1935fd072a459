// One HTTP connection, with a bound on the bytes and the time that each request may take.
#pragma once

// clang-format off
#include "server/http/socket.h"
// clang-format on

#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <chrono>
#include <list>
#include <memory>

#include "server/http/listener.h"

namespace caravan {

using HttpClock = std::chrono::steady_clock;
using HttpTimer = asio::basic_waitable_timer<HttpClock, asio::wait_traits<HttpClock>, IoExecutor>;

class HttpConnection;

// What a listener's connections share. Only their thread changes it.
struct HttpShared {
  HttpService service;
  asio::io_context io{1};
  std::vector<std::unique_ptr<asio::thread_pool>> pools = {};
  std::list<HttpConnection*> idle = {};  // Those with no request begun, the oldest first.
  size_t connections = 0;
  size_t body_bytes = 0;  // Held for callers that are not trusted.
  bool stopping = false;
};

// It lives for as long as a read, a write or a worker holds it.
class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  HttpConnection(TcpSocket socket, HttpShared* shared);
  ~HttpConnection();
  HttpConnection(const HttpConnection&) = delete;
  HttpConnection& operator=(const HttpConnection&) = delete;

  void Start();
  void Close();

 private:
  void SetIdle(bool idle);
  // Closes the connection if the next read or write takes longer, or ends after `deadline_`.
  void CloseAfter(HttpClock::duration silence);

  void AwaitRequest();
  void Read();
  void Parse();
  void Admit();
  // Returns whether the bodies being read still fit in their shared memory.
  bool HoldBodyBytes(size_t bytes);
  void Dispatch();

  void Refuse(HttpResponse response);
  void Respond(HttpResponse response);
  // Sends `sending_` and then `send_next_`.
  void Write(void (HttpConnection::*then)());
  void Finish();
  void Linger();

  HttpShared* shared_;
  HttpSocket socket_;
  HttpTimer timer_;
  HttpClock::time_point deadline_;
  std::optional<std::list<HttpConnection*>::iterator> idle_place_;

  boost::beast::flat_buffer input_;
  std::optional<boost::beast::http::request_parser<boost::beast::http::string_body>> parser_;
  size_t header_bytes_ = 0;
  size_t held_bytes_ = 0;
  HttpRequest request_;
  HttpAdmission admission_;
  bool reusable_ = false;

  std::string head_;
  HttpResponse response_;
  absl::string_view sending_;
  absl::string_view send_next_;
  size_t discarded_bytes_ = 0;
};

}  // namespace caravan
