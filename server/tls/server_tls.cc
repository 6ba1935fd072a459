#include "server/tls/server_tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "absl/strings/ascii.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/tls/openssl.h"

namespace caravan {
namespace {

constexpr size_t kMaxPemBytes = 1 << 20;

absl::StatusOr<std::shared_ptr<ssl_ctx_st>> MakeTlsContext(const Certified& certified) {
  const std::shared_ptr<SSL_CTX> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (!context || SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION) != 1) {
    return absl::InternalError("OpenSSL could not set up TLS");
  }
  const openssl::Buffer chain = openssl::Reading(certified.chain);
  const openssl::Certificate leaf = NextCertificate(chain);
  if (!leaf || SSL_CTX_use_certificate(context.get(), leaf.get()) != 1) {
    return Invalid(
        "--tls-cert holds no usable certificate; give a PEM file, the server's own first");
  }
  while (const openssl::Certificate issuer = NextCertificate(chain))
    SSL_CTX_add1_chain_cert(context.get(), issuer.get());
  if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE)
    return Invalid("--tls-cert is cut short or damaged; give the whole chain");
  std::string no_password;
  const openssl::Key key(PEM_read_bio_PrivateKey(openssl::Reading(certified.key).get(), nullptr,
                                                 nullptr, no_password.data()));
  if (!key) return Invalid("--tls-key holds no usable key; give a PEM file with no password");
  if (SSL_CTX_use_PrivateKey(context.get(), key.get()) != 1 ||
      SSL_CTX_check_private_key(context.get()) != 1) {
    return Invalid(
        "--tls-key is not the key of --tls-cert; give the pair that was issued together");
  }
  return context;
}

}  // namespace

absl::StatusOr<std::unique_ptr<ServerTls>> ServerTls::Create(OwnCertificates own,
                                                             CertificateFiles files) {
  std::unique_ptr<ServerTls> tls(new ServerTls(std::move(own), std::move(files)));
  if (!tls->files_.chain.empty()) {
    RETURN_IF_ERROR(tls->LoadGiven().status());
    return tls;
  }
  for (const auto& [name, certified] : tls->own_.by_name) {
    ASSIGN_OR_RETURN(tls->contexts_by_name_[name], MakeTlsContext(certified));
  }
  ASSIGN_OR_RETURN(tls->context_, MakeTlsContext(tls->own_.addresses));
  SSL_CTX_set_tlsext_servername_callback(tls->context_.get(), &ChooseByName);
  SSL_CTX_set_tlsext_servername_arg(tls->context_.get(), tls.get());
  return tls;
}

int ServerTls::ChooseByName(SSL* connection, int* /*alert*/, void* self) {
  const auto& contexts = static_cast<const ServerTls*>(self)->contexts_by_name_;
  const char* name = SSL_get_servername(connection, TLSEXT_NAMETYPE_host_name);
  const auto found = contexts.find(absl::AsciiStrToLower(name == nullptr ? "" : name));
  if (found != contexts.end()) SSL_set_SSL_CTX(connection, found->second.get());
  return SSL_TLSEXT_ERR_OK;
}

std::shared_ptr<const Certified> ServerTls::given() const {
  const std::lock_guard lock(mutex_);
  return given_;
}

std::shared_ptr<ssl_ctx_st> ServerTls::BrowserContext() const {
  const std::lock_guard lock(mutex_);
  return context_;
}

absl::StatusOr<bool> ServerTls::LoadGiven() {
  Certified read;
  ASSIGN_OR_RETURN(read.chain, ReadFile(files_.chain, kMaxPemBytes));
  ASSIGN_OR_RETURN(read.key, ReadFile(files_.key, kMaxPemBytes));
  const std::shared_ptr<const Certified> before = given();
  if (before && before->chain == read.chain && before->key == read.key) return false;
  ASSIGN_OR_RETURN(std::shared_ptr<SSL_CTX> context, MakeTlsContext(read));
  const std::lock_guard lock(mutex_);
  given_ = std::make_shared<Certified>(std::move(read));
  context_ = std::move(context);
  return true;
}

absl::StatusOr<bool> ServerTls::Reload() {
  if (files_.chain.empty()) return false;
  const absl::StatusOr<bool> changed = LoadGiven();
  failed_reloads_ = changed.ok() ? 0 : failed_reloads_ + 1;
  if (failed_reloads_ == 2) return At("the old certificate stays in use", changed.status());
  return changed.value_or(false);
}

}  // namespace caravan
