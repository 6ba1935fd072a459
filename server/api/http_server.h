// The HTTP side: gRPC-Web, the tablet app, the dashboard, and the authority's certificate.
#pragma once

#include <functional>
#include <memory>

#include "server/api/field_handlers.h"
#include "server/http/listener.h"
#include "server/tls/server_tls.h"

namespace caravan {

class Dashboard;

struct HttpOptions {
  Address address;
  const ServerTls* tls = nullptr;  // Null for plain text.
  bool behind_proxy = false;       // The last entry of X-Forwarded-For is then the caller.
  std::function<void(const absl::Status&)> warn;  // Told of the server's own faults.
};

// `options.tls`, `handlers` and `dashboard` must outlive the service.
HttpService MakeHttpService(const HttpOptions& options, FieldHandlers* handlers,
                            Dashboard* dashboard);

}  // namespace caravan
