#include "server/api/http_connection.h"

#include <fcntl.h>
#include <netdb.h>
#include <openssl/err.h>
#include <poll.h>

#include <algorithm>

namespace caravan {
namespace {

constexpr std::chrono::milliseconds kLongestSilence = std::chrono::seconds(20);

bool Ready(int socket, int16_t event, std::chrono::milliseconds patience) {
  pollfd watched = {socket, event, 0};
  return patience.count() > 0 && poll(&watched, 1, static_cast<int>(patience.count())) > 0;
}

}  // namespace

HttpConnection::HttpConnection(int socket, SSL_CTX* tls) : socket_(socket) {
  fcntl(socket_, F_SETFL, fcntl(socket_, F_GETFL) | O_NONBLOCK);
  if (tls == nullptr) return;
  tls_ = SSL_new(tls);
  if (tls_ == nullptr || SSL_set_fd(tls_, socket_) != 1) {
    shutdown(socket_, SHUT_RDWR);  // It must not go on in plain text.
    return;
  }
  SSL_set_accept_state(tls_);  // The first read shakes hands.
}

HttpConnection::~HttpConnection() {
  if (tls_ != nullptr && SSL_is_init_finished(tls_) == 1) SSL_shutdown(tls_);
  SSL_free(tls_);
  // Closing with unread input would reset the connection, and the peer might lose a refusal.
  shutdown(socket_, SHUT_WR);
  for (int round = 0; round < 256 && Ready(socket_, POLLIN, std::chrono::milliseconds(10));
       ++round) {
    if (recv(socket_, buffer_.data(), buffer_.size(), 0) <= 0) break;
  }
  close(socket_);
}

bool HttpConnection::HasInput(std::chrono::milliseconds patience) const {
  return begin_ < end_ || (tls_ != nullptr && SSL_pending(tls_) > 0) ||
         Ready(socket_, POLLIN, patience);
}

void HttpConnection::Allow(size_t bytes, std::chrono::seconds time) {
  allowance_ = bytes;
  deadline_ = std::chrono::steady_clock::now() + time;
}

template <typename Attempt>
ssize_t HttpConnection::Persist(int16_t plain_event, Attempt attempt) {
  while (true) {
    ERR_clear_error();
    const ssize_t moved = attempt();
    if (moved > 0) return moved;
    int16_t event = plain_event;
    if (tls_ != nullptr) {
      const int error = SSL_get_error(tls_, static_cast<int>(moved));
      if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) return -1;
      event = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else if (moved == 0 || (errno != EAGAIN && errno != EINTR)) {
      return -1;
    }
    const auto left = std::chrono::duration_cast<std::chrono::milliseconds>(
        deadline_ - std::chrono::steady_clock::now());
    if (!Ready(socket_, event, std::min(left, kLongestSilence))) return -1;
  }
}

ssize_t HttpConnection::read(char* data, size_t size) {
  if (allowance_ == 0) return -1;
  if (begin_ == end_) {
    const ssize_t got = Persist(POLLIN, [this]() -> ssize_t {
      if (tls_ != nullptr) return SSL_read(tls_, buffer_.data(), static_cast<int>(buffer_.size()));
      return recv(socket_, buffer_.data(), buffer_.size(), 0);
    });
    if (got < 0) return -1;
    begin_ = 0;
    end_ = static_cast<size_t>(got);
  }
  size = std::min({size, end_ - begin_, allowance_});
  std::copy_n(buffer_.data() + begin_, size, data);
  begin_ += size;
  allowance_ -= size;
  return static_cast<ssize_t>(size);
}

ssize_t HttpConnection::write(const char* data, size_t size) {
  for (size_t sent = 0; sent < size;) {
    const size_t part = std::min<size_t>(size - sent, 1 << 20);
    const ssize_t moved = Persist(POLLOUT, [&]() -> ssize_t {
      if (tls_ != nullptr) return SSL_write(tls_, data + sent, static_cast<int>(part));
      return send(socket_, data + sent, part, MSG_NOSIGNAL);
    });
    if (moved < 0) return -1;
    sent += static_cast<size_t>(moved);
  }
  return static_cast<ssize_t>(size);
}

void HttpConnection::get_remote_ip_and_port(std::string& ip, int& port) const {
  sockaddr_storage storage = {};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t length = sizeof storage;
  std::array<char, NI_MAXHOST> host = {};
  if (getpeername(socket_, address, &length) == 0) {
    getnameinfo(address, length, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  }
  ip = host.data();
  port = 0;  // Nothing uses it.
}

}  // namespace caravan
