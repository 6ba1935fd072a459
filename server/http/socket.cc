#include "server/http/socket.h"

#include <openssl/err.h>

#include <algorithm>
#include <boost/asio/post.hpp>
#include <climits>

namespace caravan {
namespace {

int AsCount(size_t size) { return static_cast<int>(std::min<size_t>(size, INT_MAX)); }

}  // namespace

HttpSocket::HttpSocket(TcpSocket socket) : socket_(std::move(socket)) {
  ErrorCode ignored;
  socket_.set_option(asio::ip::tcp::no_delay(true), ignored);
}

std::string HttpSocket::Peer() const {
  ErrorCode ignored;
  return socket_.remote_endpoint(ignored).address().to_string();
}

void HttpSocket::Persist(std::function<int()> attempt, Moved moved) {
  ERR_clear_error();
  // Once it is closed, the descriptor that OpenSSL holds may be another connection's.
  const bool open = socket_.is_open();
  const int count = open ? attempt() : 0;
  const int need = open ? SSL_get_error(tls_.get(), count) : SSL_ERROR_SYSCALL;
  if (need == SSL_ERROR_WANT_READ || need == SSL_ERROR_WANT_WRITE) {
    return socket_.async_wait(
        need == SSL_ERROR_WANT_READ ? TcpSocket::wait_read : TcpSocket::wait_write,
        [this, attempt = std::move(attempt), moved = std::move(moved)](ErrorCode error) mutable {
          if (error) return moved(error, 0);
          Persist(std::move(attempt), std::move(moved));
        });
  }
  asio::post(socket_.get_executor(), [count, moved = std::move(moved)] {
    if (count <= 0) return moved(asio::error::connection_aborted, 0);
    moved({}, static_cast<size_t>(count));
  });
}

void HttpSocket::Handshake(SSL_CTX* context, Moved done) {
  ErrorCode error;
  socket_.non_blocking(true, error);
  tls_.reset(SSL_new(context));
  if (error || !tls_ || SSL_set_fd(tls_.get(), socket_.native_handle()) != 1) {
    Close();  // It must not go on in plain text.
  } else {
    SSL_set_mode(tls_.get(), SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_RELEASE_BUFFERS);
  }
  Persist([this] { return SSL_accept(tls_.get()); }, std::move(done));
}

void HttpSocket::ReadSome(asio::mutable_buffer into, Moved moved) {
  if (!tls_) return socket_.async_read_some(into, std::move(moved));
  Persist([this, into] { return SSL_read(tls_.get(), into.data(), AsCount(into.size())); },
          std::move(moved));
}

void HttpSocket::WriteSome(asio::const_buffer bytes, Moved moved) {
  if (!tls_) return socket_.async_write_some(bytes, std::move(moved));
  Persist([this, bytes] { return SSL_write(tls_.get(), bytes.data(), AsCount(bytes.size())); },
          std::move(moved));
}

void HttpSocket::EndOutput() {
  if (tls_ && socket_.is_open()) SSL_shutdown(tls_.get());
  tls_.reset();
  ErrorCode ignored;
  socket_.shutdown(asio::socket_base::shutdown_send, ignored);
}

void HttpSocket::Close() {
  ErrorCode ignored;
  socket_.close(ignored);
}

}  // namespace caravan
