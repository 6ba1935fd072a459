// The handlers as a gRPC service, with health checking and reflection.
#pragma once

#include <memory>

#include "engine/support/address.h"
#include "server/api/field_handlers.h"
#include "server/tls/server_tls.h"

namespace caravan {

class GrpcServer {
 public:
  // `handlers` and `tls` must outlive the server. Without `tls` it speaks plain text.
  static absl::StatusOr<std::unique_ptr<GrpcServer>> Start(Address address, FieldHandlers* handlers,
                                                           const ServerTls* tls);
  // Takes no new calls, and gives those under way some seconds to finish.
  ~GrpcServer();

  // With the port that it really has.
  const Address& address() const { return address_; }

 private:
  struct Running;
  GrpcServer(Address address, std::unique_ptr<Running> running);

  Address address_;
  std::unique_ptr<Running> running_;
};

}  // namespace caravan
