#include "server/api/grpc_server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>

#include <chrono>

#include "absl/strings/str_replace.h"
#include "caravan/v1/field_service.grpc.pb.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/api/grpc_credentials.h"

namespace caravan {
namespace {

constexpr auto kDrainTime = std::chrono::seconds(10);
constexpr int kMostThreads = 512;
// This gRPC reads a whole message before it checks the size, so only this bounds a vast one.
constexpr size_t kMostBufferBytes = size_t{48} << 20;

// "ipv4:10.0.0.1:5000" as "10.0.0.1".
std::string PeerHost(const grpc::ServerContext& context) {
  const std::string peer = context.peer();
  const size_t begin = peer.find(':') + 1;
  return absl::StrReplaceAll(peer.substr(begin, peer.rfind(':') - begin),
                             {{"%5B", ""}, {"%5D", ""}, {"[", ""}, {"]", ""}});
}

template <typename Response>
grpc::Status Deliver(absl::StatusOr<Response> result, Response* response) {
  if (!result.ok()) {
    return {static_cast<grpc::StatusCode>(result.status().raw_code()),
            std::string(result.status().message())};
  }
  *response = *std::move(result);
  return grpc::Status::OK;
}

class FieldServiceOverGrpc : public v1::FieldService::Service {
 public:
  explicit FieldServiceOverGrpc(FieldHandlers* handlers) : handlers_(handlers) {}

  grpc::Status Enrol(grpc::ServerContext* context, const v1::EnrolRequest* request,
                     v1::EnrolResponse* response) override {
    return Deliver(handlers_->Enrol(PeerHost(*context), *request), response);
  }
  grpc::Status Download(grpc::ServerContext* context, const v1::DownloadRequest* request,
                        v1::DownloadResponse* response) override {
    return Deliver(handlers_->Download(PeerHost(*context), *request), response);
  }
  grpc::Status Sync(grpc::ServerContext* context, const v1::SyncRequest* request,
                    v1::SyncResponse* response) override {
    return Deliver(handlers_->Sync(PeerHost(*context), *request), response);
  }
  grpc::Status DownloadMap(grpc::ServerContext* context, const v1::MapRequest* request,
                           v1::MapResponse* response) override {
    return Deliver(handlers_->DownloadMap(PeerHost(*context), *request), response);
  }

 private:
  FieldHandlers* handlers_;
};

}  // namespace

struct GrpcServer::Running {
  explicit Running(FieldHandlers* handlers) : service(handlers) {}
  FieldServiceOverGrpc service;
  std::shared_ptr<grpc::ServerCredentials> credentials;
  std::unique_ptr<grpc::Server> server;
};

GrpcServer::GrpcServer(Address address, std::unique_ptr<Running> running)
    : address_(std::move(address)), running_(std::move(running)) {}

absl::StatusOr<std::unique_ptr<GrpcServer>> GrpcServer::Start(Address address,
                                                              FieldHandlers* handlers,
                                                              const ServerTls* tls) {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  auto running = std::make_unique<Running>(handlers);
  running->credentials = GrpcCredentials(tls);
  grpc::ServerBuilder builder;
  const std::string wanted = address.Text();
  builder.AddListeningPort(wanted, running->credentials, &address.port);
  builder.RegisterService(&running->service);
  builder.SetMaxReceiveMessageSize(kMaxMessageBytes);
  // This gRPC inflates a message before it checks the size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // Or two servers would share a port.
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, 8);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 120'000);
  builder.SetResourceQuota(
      grpc::ResourceQuota().SetMaxThreads(kMostThreads).Resize(kMostBufferBytes));
  running->server = builder.BuildAndStart();
  if (!running->server || address.port == 0) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", wanted, "; is another server there? Choose another with --grpc"));
  }
  running->server->GetHealthCheckService()->SetServingStatus(v1::FieldService::service_full_name(),
                                                             true);
  return std::unique_ptr<GrpcServer>(new GrpcServer(std::move(address), std::move(running)));
}

GrpcServer::~GrpcServer() {
  running_->server->GetHealthCheckService()->Shutdown();
  running_->server->Shutdown(std::chrono::system_clock::now() + kDrainTime);
}

}  // namespace caravan
