#include "server/http/socket.h"

namespace caravan {

HttpSocket::HttpSocket(TcpSocket socket) : socket_(std::move(socket)) {
  ErrorCode ignored;
  socket_.set_option(asio::ip::tcp::no_delay(true), ignored);
}

std::string HttpSocket::Peer() const {
  ErrorCode ignored;
  return socket_.remote_endpoint(ignored).address().to_string();
}

void HttpSocket::Handshake(SSL_CTX* context, Done done) {
  SSL_CTX_up_ref(context);  // The wrapper frees one reference, and the stream takes its own.
  asio::ssl::context wrapper(context);
  tls_.emplace(socket_, wrapper);
  tls_->async_handshake(asio::ssl::stream_base::server, std::move(done));
}

void HttpSocket::ReadSome(asio::mutable_buffer into, Moved moved) {
  if (tls_ && !ended_) return tls_->async_read_some(into, std::move(moved));
  socket_.async_read_some(into, std::move(moved));
}

void HttpSocket::WriteSome(asio::const_buffer bytes, Moved moved) {
  if (tls_) return tls_->async_write_some(bytes, std::move(moved));
  socket_.async_write_some(bytes, std::move(moved));
}

void HttpSocket::EndOutput(Done done) {
  ended_ = true;
  Done end_tcp = [this, done = std::move(done)](ErrorCode error) {
    socket_.shutdown(asio::socket_base::shutdown_send, error);
    done(error);
  };
  if (!tls_) return end_tcp({});
  SSL_set_shutdown(tls_->native_handle(), SSL_RECEIVED_SHUTDOWN);  // Do not wait for the peer's.
  tls_->async_shutdown(std::move(end_tcp));
}

void HttpSocket::Close() {
  ErrorCode ignored;
  socket_.close(ignored);
}

}  // namespace caravan
