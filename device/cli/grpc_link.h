// Carries the core's calls to the server over gRPC.
#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "caravan/v1/sync.pb.h"

namespace grpc {
class Channel;
}

namespace caravan {

class GrpcLink {
 public:
  // Connects to invitation.server() when the first call is made, with the security that it names.
  static absl::StatusOr<GrpcLink> To(const v1::Invitation& invitation);

  // A failure of the link itself is retryable, and the next call uses a new connection.
  absl::StatusOr<std::string> Call(const std::string& path, const std::string& request);

 private:
  explicit GrpcLink(v1::Invitation invitation) : invitation_(std::move(invitation)) {}

  v1::Invitation invitation_;
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace caravan
