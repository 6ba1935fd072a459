// The HTTP side: gRPC-Web, the tablet app, the dashboard, and the authority's certificate.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/support/address.h"
#include "server/api/field_handlers.h"
#include "server/api/tls.h"

namespace caravan {

class Dashboard;

struct HttpOptions {
  Address address;
  std::optional<ServerTls> tls;
  bool behind_proxy = false;  // The last entry of X-Forwarded-For is then the caller.
};

class HttpServer {
 public:
  // `handlers` and `dashboard` must outlive the server.
  static absl::StatusOr<std::unique_ptr<HttpServer>> Start(const HttpOptions& options,
                                                           FieldHandlers* handlers,
                                                           Dashboard* dashboard);
  // Takes no new requests, and lets those under way finish.
  ~HttpServer();

  // With the port that it really has.
  const Address& address() const { return address_; }

 private:
  class Listener;
  HttpServer(Address address, std::unique_ptr<Listener> listener);

  Address address_;
  std::unique_ptr<Listener> listener_;
};

}  // namespace caravan
