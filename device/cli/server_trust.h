// How a native device knows that it is talking to its survey's server.
#pragma once

#include <grpcpp/security/credentials.h>

#include <memory>

#include "caravan/v1/sync.pb.h"

namespace caravan {

// A pinned server is known by its authority's key alone, so neither its address nor the tablet's
// clock matters. Plain text is used only to loopback. It may add to `arguments`.
std::shared_ptr<grpc::ChannelCredentials> ServerTrust(const v1::Invitation& invitation,
                                                      bool loopback,
                                                      grpc::ChannelArguments& arguments);

}  // namespace caravan
