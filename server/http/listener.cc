#include "server/http/listener.h"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <boost/asio/ip/v6_only.hpp>
#include <cerrno>
#include <system_error>
#include <thread>

#include "absl/strings/str_cat.h"
#include "server/http/connection.h"

namespace caravan {
namespace {

using asio::ip::tcp;

constexpr size_t kMostConnections = 4'096;
constexpr auto kAcceptPause = std::chrono::milliseconds(50);

absl::Status AcceptFailure(int error, absl::string_view outcome) {
  return absl::UnavailableError(absl::StrCat("cannot accept an HTTP connection (",
                                             std::generic_category().message(error), "); ",
                                             outcome));
}

// Half of the file descriptors are left for the database and gRPC.
size_t MostConnections() {
  rlimit files = {};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return kMostConnections;
  return std::min<size_t>(kMostConnections, files.rlim_cur / 2);
}

class AsioListener final : public HttpListener {
 public:
  AsioListener(Address address, HttpService service)
      : address_(std::move(address)),
        shared_{std::move(service)},
        acceptor_(shared_.io.get_executor()),
        pause_(shared_.io.get_executor()) {}

  ~AsioListener() override {
    if (!thread_.joinable()) return;
    asio::post(shared_.io, [this] {
      shared_.stopping = true;
      ErrorCode ignored;
      acceptor_.close(ignored);
      while (!shared_.idle.empty()) shared_.idle.front()->Close();
    });
    running_.reset();
    thread_.join();
  }

  Address address() const override { return address_; }

  absl::Status Health() const override {
    const int error = fatal_error_;
    return error == 0 ? absl::OkStatus() : AcceptFailure(error, "start the server again");
  }

  // Returns false if no address of the host can be listened on.
  bool Listen() {
    ErrorCode error;
    asio::ip::basic_resolver<tcp, IoExecutor> resolver(shared_.io.get_executor());
    const auto found = resolver.resolve(address_.host, absl::StrCat(address_.port),
                                        asio::ip::resolver_base::passive, error);
    if (std::none_of(found.begin(), found.end(),
                     [this](const auto& entry) { return Bind(entry.endpoint()); })) {
      return false;
    }
    address_.port = acceptor_.local_endpoint(error).port();
    for (const size_t threads : shared_.service.pool_threads)
      shared_.pools.push_back(std::make_unique<asio::thread_pool>(threads));
    Accept();
    thread_ = std::thread([this] { shared_.io.run(); });
    return true;
  }

 private:
  bool Bind(const tcp::endpoint& endpoint) {
    ErrorCode error;
    ErrorCode ignored;
    acceptor_.close(ignored);
    acceptor_.open(endpoint.protocol(), error);
    acceptor_.set_option(asio::socket_base::reuse_address(true), ignored);
    acceptor_.set_option(asio::ip::v6_only(false), ignored);
    // Otherwise Asio waits for a further connection before it accepts those already queued.
    acceptor_.set_option(asio::socket_base::enable_connection_aborted(true), ignored);
    if (!error) acceptor_.bind(endpoint, error);
    if (!error) acceptor_.listen(asio::socket_base::max_listen_connections, error);
    return !error;
  }

  void Accept() {
    if (shared_.stopping) return;
    if (shared_.connections >= most_connections_ && shared_.idle.empty()) return AcceptLater();
    acceptor_.async_accept([this](ErrorCode error, TcpSocket socket) {
      if (shared_.stopping) return;
      if (error) return AfterFailure(error.value());
      failing_ = false;
      if (shared_.connections >= most_connections_ && !shared_.idle.empty())
        shared_.idle.front()->Close();
      std::make_shared<HttpConnection>(std::move(socket), &shared_)->Start();
      Accept();
    });
  }

  void AcceptLater() {
    pause_.expires_after(kAcceptPause);
    pause_.async_wait([this](ErrorCode) { Accept(); });
  }

  void AfterFailure(int error) {
    if (error == ECONNABORTED) return Accept();
    if (error == EBADF || error == EINVAL || error == ENOTSOCK) {
      fatal_error_ = error;
      return;
    }
    if (!std::exchange(failing_, true)) shared_.service.warn(AcceptFailure(error, "trying again"));
    AcceptLater();
  }

  Address address_;
  HttpShared shared_;
  asio::executor_work_guard<IoExecutor> running_ = asio::make_work_guard(shared_.io);
  asio::basic_socket_acceptor<tcp, IoExecutor> acceptor_;
  HttpTimer pause_;
  size_t most_connections_ = MostConnections();
  bool failing_ = false;
  std::atomic<int> fatal_error_ = 0;
  std::thread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpListener>> HttpListener::Start(const Address& address,
                                                                  HttpService service) {
  auto listener = std::make_unique<AsioListener>(address, std::move(service));
  if (!listener->Listen()) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.Text(),
                     "; is another server there? Choose another with --http"));
  }
  return std::unique_ptr<HttpListener>(std::move(listener));
}

}  // namespace caravan
