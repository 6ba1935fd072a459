// TLS for the gRPC port, with a certificate that can be renewed while it listens.
#pragma once

#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "server/tls/server_tls.h"

namespace caravan {

// For one port; plain text if `tls` is null. `tls` and the result must outlive the gRPC server.
std::shared_ptr<grpc::ServerCredentials> GrpcCredentials(const ServerTls* tls);

}  // namespace caravan
