#include "server/doctor/probe.h"

#include <netdb.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <ctime>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "server/tls/name_constraints.h"
#include "server/tls/openssl.h"

namespace caravan {
namespace {

constexpr timeval kProbePatience = {5, 0};

int64_t UnixMsOf(const ASN1_TIME* time) {
  std::tm parts = {};
  return ASN1_TIME_to_tm(time, &parts) == 1 ? int64_t{timegm(&parts)} * 1000 : 0;
}

std::optional<PresentedCertificate> ShakeHands(int socket, const std::string& host,
                                               const std::string& authority_pem) {
  const std::unique_ptr<SSL_CTX, openssl::Freeing<SSL_CTX_free>> context(
      SSL_CTX_new(TLS_client_method()));
  if (!context) return std::nullopt;
  SSL_CTX_set_default_verify_paths(context.get());
  const openssl::Certificate authority = NextCertificate(openssl::Reading(authority_pem));
  if (authority) X509_STORE_add_cert(SSL_CTX_get_cert_store(context.get()), authority.get());
  const std::unique_ptr<SSL, openssl::Freeing<SSL_free>> tls(SSL_new(context.get()));
  if (!tls || SSL_set_fd(tls.get(), socket) != 1 || SSL_set1_host(tls.get(), host.c_str()) != 1)
    return std::nullopt;
  SSL_set_hostflags(tls.get(), X509_CHECK_FLAG_NEVER_CHECK_SUBJECT);  // As browsers do.
  if (!IsIpAddress(host)) SSL_set_tlsext_host_name(tls.get(), host.c_str());
  X509* leaf = SSL_connect(tls.get()) == 1 ? SSL_get0_peer_certificate(tls.get()) : nullptr;
  if (leaf == nullptr) return std::nullopt;
  const int64_t verdict = SSL_get_verify_result(tls.get());
  return PresentedCertificate{
      verdict == X509_V_OK ? "" : X509_verify_cert_error_string(verdict),
      authority && X509_verify(leaf, X509_get0_pubkey(authority.get())) == 1,
      UnixMsOf(X509_get0_notBefore(leaf)), UnixMsOf(X509_get0_notAfter(leaf))};
}

}  // namespace

absl::StatusOr<Probe> ProbeServer(const Address& address, bool tls, const std::string& authority) {
  addrinfo wanted = {};
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(address.host.c_str(), absl::StrCat(address.port).c_str(), &wanted, &found) != 0)
    return absl::NotFoundError("the name is not known");
  const absl::Cleanup free_found = [found] { freeaddrinfo(found); };
  int error = 0;
  for (const addrinfo* at = found; at != nullptr; at = at->ai_next) {
    const int link = socket(at->ai_family, SOCK_STREAM, 0);
    const absl::Cleanup close_link = [link] { close(link); };
    for (const int option : {SO_SNDTIMEO, SO_RCVTIMEO})
      setsockopt(link, SOL_SOCKET, option, &kProbePatience, sizeof kProbePatience);
    if (connect(link, at->ai_addr, at->ai_addrlen) != 0) {
      error = errno == EINPROGRESS ? ETIMEDOUT : errno;
      continue;
    }
    std::array<char, NI_MAXHOST> ip = {};
    getnameinfo(at->ai_addr, at->ai_addrlen, ip.data(), ip.size(), nullptr, 0, NI_NUMERICHOST);
    return Probe{Address{ip.data()}.IsLoopback(),
                 tls ? ShakeHands(link, address.host, authority) : std::nullopt};
  }
  return absl::UnavailableError(std::generic_category().message(error));
}

}  // namespace caravan
