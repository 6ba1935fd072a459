#include "server/api/grpc_credentials.h"

#include <grpc/grpc_security.h>

#include <optional>
#include <vector>

namespace caravan {
namespace {

// gRPC's C++ classes either reload one certificate or hold several for ever. Its C core does both.
class RenewableCredentials : public grpc::ServerCredentials {
 public:
  explicit RenewableCredentials(const ServerTls* tls) : tls_(tls) {}

  // Tablets are known by the credential in each message, so no metadata is read.
  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    grpc_server_credentials* credentials = grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(
            GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE, &Fetch, this));
    const int port = grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  // gRPC calls this under a lock, at the start and before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* user_data, grpc_ssl_server_certificate_config** config) {
    auto& self = *static_cast<RenewableCredentials*>(user_data);
    const std::shared_ptr<const Certified> given = self.tls_->given();
    if (self.fetched_ && *self.fetched_ == given)
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    self.fetched_ = given;
    // The first is the default. A device that pins the authority asks for its certificate by name.
    std::vector<grpc_ssl_pem_key_cert_pair> pairs;
    for (const Certified* certified : {given.get(), &self.tls_->own().all_hosts}) {
      if (certified != nullptr) pairs.push_back({certified->key.c_str(), certified->chain.c_str()});
    }
    // gRPC 1.51 aborts without roots here, though it asks no client for a certificate.
    *config = grpc_ssl_server_certificate_config_create(self.tls_->own().authority.c_str(),
                                                        pairs.data(), pairs.size());
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const ServerTls* tls_;
  std::optional<std::shared_ptr<const Certified>> fetched_;
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> GrpcCredentials(const ServerTls* tls) {
  if (tls == nullptr) return grpc::InsecureServerCredentials();
  return std::make_shared<RenewableCredentials>(tls);
}

}  // namespace caravan
