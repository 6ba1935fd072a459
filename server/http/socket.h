// A connected socket, plain or TLS, behind one set of asynchronous calls. OpenSSL works on the
// socket itself: Asio's ssl::stream keeps four buffers of 17 kB for each connection, even an idle
// one, which took the `crowd` benchmark to its memory limit.
#pragma once

// Boost 1.74 uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <openssl/ssl.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <functional>
#include <memory>
#include <string>

namespace caravan {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using IoExecutor = asio::io_context::executor_type;
using TcpSocket = asio::basic_stream_socket<asio::ip::tcp, IoExecutor>;

// For one call at a time. It must outlive the call, and SIGPIPE must be ignored.
class HttpSocket {
 public:
  using Moved = std::function<void(ErrorCode, size_t)>;

  explicit HttpSocket(TcpSocket socket);

  // The other end's IP address.
  std::string Peer() const;

  // From here on, reads and writes go through TLS.
  void Handshake(SSL_CTX* context, Moved done);
  void ReadSome(asio::mutable_buffer into, Moved moved);
  void WriteSome(asio::const_buffer bytes, Moved moved);
  // Says that nothing more will be written. Later reads give the raw bytes, even under TLS.
  void EndOutput();
  // The call under way fails.
  void Close();

 private:
  // Repeats a call of OpenSSL's, whenever the socket is ready, until it gives a count or fails.
  void Persist(std::function<int()> attempt, Moved moved);

  TcpSocket socket_;
  std::unique_ptr<SSL, decltype(&SSL_free)> tls_{nullptr, SSL_free};
};

}  // namespace caravan
