#include "server/http/connection.h"

#include <algorithm>
#include <boost/asio/post.hpp>
#include <limits>

#include "absl/strings/str_cat.h"

namespace caravan {
namespace {

namespace http = boost::beast::http;

constexpr size_t kMaxHeaderBytes = 32 << 10;
constexpr size_t kMaxHeldBodyBytes = 128 << 20;  // Of all connections together.
constexpr size_t kSmallBodyBytes = 16 << 10;     // Such a body is taken even then.
constexpr size_t kHeaderReadBytes = 2 << 10;     // All that an idle connection keeps ready.
constexpr size_t kRecordBytes = 16 << 10;        // The most that a TLS record holds.
constexpr size_t kMaxLingerBytes = 4 << 20;

constexpr auto kIdleTime = std::chrono::seconds(120);  // As on the gRPC port.
constexpr auto kHeaderTime = std::chrono::seconds(20);
constexpr auto kBodyTime = std::chrono::seconds(300);
constexpr auto kLongestSilence = std::chrono::seconds(20);
constexpr auto kLingerTime = std::chrono::seconds(3);
constexpr auto kLingerSilence = std::chrono::milliseconds(100);

HttpResponse TooLarge() { return TextResponse(413, "That is larger than this server takes."); }

HttpResponse AnswerOrFail(const HttpService& service, const HttpRequest& request) {
  try {
    return service.answer(request);
  } catch (const std::exception& fault) {
    service.warn(absl::InternalError(absl::StrCat(request.path, " failed: ", fault.what())));
    return TextResponse(500, "The server has a fault.");
  }
}

void AppendHeaders(const HttpHeaders& headers, std::string& head) {
  for (const auto& [name, value] : headers) {
    if (value.find_first_of("\r\n") == std::string::npos)
      absl::StrAppend(&head, name, ": ", value, "\r\n");
  }
}

}  // namespace

HttpConnection::HttpConnection(TcpSocket socket, HttpShared* shared)
    : shared_(shared), socket_(std::move(socket)), timer_(shared->io.get_executor()) {
  ++shared_->connections;
}

HttpConnection::~HttpConnection() {
  SetIdle(false);
  HoldBodyBytes(0);
  --shared_->connections;
}

void HttpConnection::Start() {
  if (!shared_->service.tls) return AwaitRequest();
  SetIdle(true);
  deadline_ = HttpClock::now() + kHeaderTime;
  CloseAfter(kHeaderTime);
  socket_.Handshake(shared_->service.tls().get(),
                    [self = shared_from_this()](ErrorCode error, size_t) {
                      if (!error) self->AwaitRequest();
                    });
}

void HttpConnection::Close() {
  SetIdle(false);
  socket_.Close();
}

void HttpConnection::SetIdle(bool idle) {
  if (idle_place_) shared_->idle.erase(*idle_place_);
  idle_place_.reset();
  if (idle) idle_place_ = shared_->idle.insert(shared_->idle.end(), this);
}

void HttpConnection::CloseAfter(HttpClock::duration silence) {
  timer_.expires_at(std::min(deadline_, HttpClock::now() + silence));
  timer_.async_wait([weak = weak_from_this()](ErrorCode) {
    const std::shared_ptr<HttpConnection> self = weak.lock();
    if (self && self->timer_.expiry() <= HttpClock::now()) self->Close();
  });
}

void HttpConnection::AwaitRequest() {
  if (shared_->stopping) return;
  parser_.emplace();
  parser_->header_limit(kMaxHeaderBytes);
  parser_->body_limit(std::numeric_limits<uint64_t>::max());  // Admit() sets the real one.
  header_bytes_ = 0;
  request_.method.clear();
  input_.shrink_to_fit();
  SetIdle(input_.size() == 0);
  deadline_ = HttpClock::now() + (idle_place_ ? kIdleTime : kHeaderTime);
  Parse();
}

void HttpConnection::Read() {
  CloseAfter(idle_place_ ? kIdleTime : kLongestSilence);
  socket_.ReadSome(input_.prepare(parser_->is_header_done() ? kRecordBytes : kHeaderReadBytes),
                   [self = shared_from_this()](ErrorCode error, size_t got) {
                     if (error) return;
                     if (self->idle_place_) self->deadline_ = HttpClock::now() + kHeaderTime;
                     self->SetIdle(false);
                     self->input_.commit(got);
                     self->Parse();
                   });
}

void HttpConnection::Parse() {
  const bool in_header = !parser_->is_header_done();
  while (input_.size() > 0 && !parser_->is_done()) {
    ErrorCode error;
    const size_t used = parser_->put(input_.data(), error);
    input_.consume(used);
    if (in_header) header_bytes_ += used;
    // The parser bounds neither a header that comes in pieces nor a chunk's extensions.
    const bool waiting = error == http::error::need_more;
    if (error == http::error::header_limit ||
        (waiting && input_.size() + (in_header ? header_bytes_ : 0) > kMaxHeaderBytes)) {
      return Refuse(TextResponse(431, "The headers are larger than this server takes."));
    }
    if (waiting) break;
    if (error == http::error::body_limit) return Refuse(TooLarge());
    if (error) return Refuse(TextResponse(400, "That is not an HTTP request."));
    if (in_header && parser_->is_header_done()) return Admit();
  }
  if (!in_header && !admission_.trusted && !HoldBodyBytes(parser_->get().body().size()))
    return Refuse(TextResponse(503, "The server is busy. Try again in a minute."));
  return parser_->is_done() ? Dispatch() : Read();
}

void HttpConnection::Admit() {
  const auto& header = parser_->get();
  const auto target = header.target();
  request_ = {std::string(header.method_string()), std::string(target.substr(0, target.find('?')))};
  request_.peer = socket_.Peer();
  for (const auto& field : header)
    request_.headers.emplace_back(std::string(field.name_string()), std::string(field.value()));
  // A proxy in front may not agree on where such a body ends.
  reusable_ = parser_->keep_alive() && request_.Header("Transfer-Encoding").empty();

  const uint64_t length = parser_->content_length().value_or(0);
  admission_ = shared_->service.admit(request_, length);
  if (admission_.refusal) return Refuse(*std::move(admission_.refusal));
  if (length > admission_.most_body_bytes) return Refuse(TooLarge());
  parser_->body_limit(admission_.most_body_bytes);
  deadline_ = HttpClock::now() + kBodyTime;
  if (!absl::EqualsIgnoreCase(request_.Header("Expect"), "100-continue")) return Parse();
  sending_ = "HTTP/1.1 100 Continue\r\n\r\n";
  Write(&HttpConnection::Parse);
}

bool HttpConnection::HoldBodyBytes(size_t bytes) {
  shared_->body_bytes = shared_->body_bytes - std::exchange(held_bytes_, bytes) + bytes;
  return bytes <= kSmallBodyBytes || shared_->body_bytes <= kMaxHeldBodyBytes;
}

void HttpConnection::Dispatch() {
  request_.body = std::move(parser_->get().body());
  timer_.expires_at(HttpClock::time_point::max());
  // The worker hands its reference back, so a connection is destroyed on its own thread only.
  asio::post(*shared_->pools[admission_.pool],
             [self = shared_from_this(), work = asio::make_work_guard(shared_->io)]() mutable {
               HttpResponse response = AnswerOrFail(self->shared_->service, self->request_);
               asio::post(work.get_executor(),
                          [self = std::move(self), response = std::move(response)]() mutable {
                            self->Respond(std::move(response));
                          });
             });
}

void HttpConnection::Refuse(HttpResponse response) {
  reusable_ = false;
  Respond(std::move(response));
}

void HttpConnection::Respond(HttpResponse response) {
  parser_.reset();
  std::string().swap(request_.body);
  HoldBodyBytes(0);
  response_ = std::move(response);
  reusable_ = reusable_ && !shared_->stopping;
  send_next_ = response_.static_body.empty() ? response_.body : response_.static_body;
  head_ = absl::StrCat("HTTP/1.1 ", response_.status, " ",
                       std::string(http::obsolete_reason(http::int_to_status(response_.status))),
                       "\r\nContent-Length: ", send_next_.size(),
                       "\r\nConnection: ", reusable_ ? "keep-alive" : "close", "\r\n");
  AppendHeaders(shared_->service.common_headers, head_);
  AppendHeaders(response_.headers, head_);
  head_ += "\r\n";
  if (request_.method == "HEAD") send_next_ = {};
  if (send_next_.size() < kRecordBytes) absl::StrAppend(&head_, std::exchange(send_next_, {}));
  sending_ = head_;
  deadline_ = HttpClock::now() + kBodyTime;
  Write(&HttpConnection::Finish);
}

void HttpConnection::Write(void (HttpConnection::*then)()) {
  if (sending_.empty()) std::swap(sending_, send_next_);
  if (sending_.empty()) return (this->*then)();
  CloseAfter(kLongestSilence);
  socket_.WriteSome({sending_.data(), sending_.size()},
                    [self = shared_from_this(), then](ErrorCode error, size_t sent) {
                      if (error) return;
                      self->sending_.remove_prefix(sent);
                      self->Write(then);
                    });
}

void HttpConnection::Finish() {
  std::string().swap(head_);
  std::string().swap(response_.body);
  request_.headers.clear();
  if (reusable_) return AwaitRequest();
  deadline_ = HttpClock::now() + kLingerTime;
  socket_.EndOutput();
  Linger();
}

// Closing with unread input would reset the connection, and the peer might lose a refusal.
void HttpConnection::Linger() {
  CloseAfter(kLingerSilence);
  socket_.ReadSome(input_.prepare(kRecordBytes),
                   [self = shared_from_this()](ErrorCode error, size_t got) {
                     self->discarded_bytes_ += got;
                     if (!error && self->discarded_bytes_ < kMaxLingerBytes) self->Linger();
                   });
}

}  // namespace caravan
