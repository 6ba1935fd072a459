// A connected socket, plain or TLS, behind one set of asynchronous calls. Each has a single type of
// callback, so that Asio's templates are compiled once.
#pragma once

// Boost 1.74 uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <functional>
#include <optional>
#include <string>

namespace caravan {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using IoExecutor = asio::io_context::executor_type;
using TcpSocket = asio::basic_stream_socket<asio::ip::tcp, IoExecutor>;

// For one call at a time. It must outlive the call.
class HttpSocket {
 public:
  using Moved = std::function<void(ErrorCode, size_t)>;
  using Done = std::function<void(ErrorCode)>;

  explicit HttpSocket(TcpSocket socket);

  // The other end's IP address.
  std::string Peer() const;

  // From here on, reads and writes go through TLS.
  void Handshake(SSL_CTX* context, Done done);
  void ReadSome(asio::mutable_buffer into, Moved moved);
  void WriteSome(asio::const_buffer bytes, Moved moved);
  // Says that nothing more will be written. Later reads give the raw bytes, even under TLS.
  void EndOutput(Done done);
  // The call under way fails.
  void Close();

 private:
  TcpSocket socket_;
  std::optional<asio::ssl::stream<TcpSocket&>> tls_;
  bool ended_ = false;
};

}  // namespace caravan
