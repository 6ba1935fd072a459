// One HTTP connection, plain or TLS, with a bound on the bytes and the time that a request may
// take. cpp-httplib 0.11's own streams have neither: one endless header line would fill the memory.
#pragma once

#include <httplib.h>

#include <array>
#include <chrono>

namespace caravan {

class HttpConnection : public httplib::Stream {
 public:
  // Takes the socket. `tls` is null for plain text.
  HttpConnection(int socket, SSL_CTX* tls);
  ~HttpConnection() override;
  HttpConnection(const HttpConnection&) = delete;
  HttpConnection& operator=(const HttpConnection&) = delete;

  // Waits up to `patience` for the next request to begin.
  bool HasInput(std::chrono::milliseconds patience) const;
  // Reads fail after that many more bytes, and reads and writes after that long.
  void Allow(size_t bytes, std::chrono::seconds time);
  size_t allowance() const { return allowance_; }

  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* data, size_t size) override;
  ssize_t write(const char* data, size_t size) override;
  void get_remote_ip_and_port(std::string& ip, int& port) const override;
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  socket_t socket() const override { return socket_; }

 private:
  // Repeats a non-blocking read or write until it moves a byte, fails or runs out of time.
  template <typename Attempt>
  ssize_t Persist(int16_t plain_event, Attempt attempt);

  int socket_;
  SSL* tls_ = nullptr;
  size_t allowance_ = 0;
  std::chrono::steady_clock::time_point deadline_;
  std::array<char, 16384> buffer_ = {};
  size_t begin_ = 0;
  size_t end_ = 0;
};

}  // namespace caravan
