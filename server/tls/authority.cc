#include "server/tls/authority.h"

#include <openssl/core_names.h>

#include <array>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/journal/sync/invitation.h"
#include "engine/support/status.h"
#include "server/tls/name_constraints.h"
#include "server/tls/openssl.h"

namespace caravan {
namespace {

constexpr char kAuthoritySetting[] = "authority";
constexpr char kPermittedSetting[] = "authority_hosts";  // Absent where it has no constraints.

absl::Status OpenSslFailed() { return absl::InternalError("OpenSSL could not make a certificate"); }
const unsigned char* Unsigned(const std::string& text) {
  return reinterpret_cast<const unsigned char*>(text.c_str());
}

// An RFC 5915 private key on P-256. OpenSSL works out the public half.
openssl::Key AuthorityKey(const Survey& survey) {
  std::string scalar = survey.DeriveKey("authority");
  scalar[0] = static_cast<char>(scalar[0] & 0x7F);  // Below the order of the group.
  const std::string der = absl::StrCat(absl::HexStringToBytes("30310201010420"), scalar,
                                       absl::HexStringToBytes("a00a06082a8648ce3d030107"));
  const unsigned char* cursor = Unsigned(der);
  return openssl::Key(
      d2i_PrivateKey(EVP_PKEY_EC, nullptr, &cursor, static_cast<int64_t>(der.size())));
}

// Self-signed where `issuer` is null.
openssl::Certificate Sign(const std::string& name, EVP_PKEY* key, X509* issuer,
                          EVP_PKEY* issuer_key,
                          const std::vector<std::pair<int, std::string>>& extensions) {
  openssl::Certificate owner(X509_new());
  X509* made = owner.get();
  if (made == nullptr || key == nullptr) return nullptr;
  if (issuer == nullptr) issuer = made;
  uint64_t serial = 0;
  RandomBytes(sizeof serial).copy(reinterpret_cast<char*>(&serial), sizeof serial);
  bool ok = X509_set_version(made, X509_VERSION_3) == 1 &&
            ASN1_INTEGER_set_uint64(X509_get_serialNumber(made), serial | 1) == 1 &&
            ASN1_TIME_set_string_X509(X509_getm_notBefore(made), "19700101000000Z") == 1 &&
            ASN1_TIME_set_string_X509(X509_getm_notAfter(made), "99991231235959Z") == 1 &&
            X509_NAME_add_entry_by_txt(X509_get_subject_name(made), "CN", MBSTRING_UTF8,
                                       Unsigned(name), -1, -1, 0) == 1 &&
            X509_set_issuer_name(made, X509_get_subject_name(issuer)) == 1 &&
            X509_set_pubkey(made, key) == 1;
  X509V3_CTX context = {};
  X509V3_set_ctx(&context, issuer, made, nullptr, nullptr, 0);
  for (const auto& [id, value] : extensions) {
    const std::unique_ptr<X509_EXTENSION, openssl::Freeing<X509_EXTENSION_free>> extension(
        X509V3_EXT_conf_nid(nullptr, &context, id, value.c_str()));
    ok = ok && extension && X509_add_ext(made, extension.get(), -1) == 1;
  }
  return ok && X509_sign(made, issuer_key, EVP_sha256()) > 0 ? std::move(owner) : nullptr;
}

std::string CertificatePem(X509* certificate) {
  return openssl::ToPem([&](BIO* out) { return PEM_write_bio_X509(out, certificate); });
}

// Kept once made, so that every download is the same file.
absl::Status MakeAuthority(Survey& survey, const std::set<std::string>& permitted) {
  const openssl::Key key = AuthorityKey(survey);
  const openssl::Certificate made =
      Sign("Caravan survey " + ShortName(survey.key().public_key()), key.get(), nullptr, key.get(),
           {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
            {NID_key_usage, "critical,keyCertSign"},
            {NID_ext_key_usage, "serverAuth"},
            {NID_subject_key_identifier, "hash"},
            {NID_name_constraints, NameConstraints(permitted)}});
  if (!made) return OpenSslFailed();
  return survey.database().Write([&]() -> absl::Status {
    RETURN_IF_ERROR(PutSetting(survey.database(), kAuthoritySetting, CertificatePem(made.get())));
    return PutSetting(survey.database(), kPermittedSetting, absl::StrJoin(permitted, ","));
  });
}

// Has the authority permit the hosts, and returns those to certify.
absl::StatusOr<std::set<std::string>> PermitHosts(Survey& survey, const ServerHosts& hosts,
                                                  std::vector<std::string>& newly_permitted) {
  ASSIGN_OR_RETURN(const auto kept, GetSetting(survey.database(), kAuthoritySetting));
  ASSIGN_OR_RETURN(const auto listed, GetSetting(survey.database(), kPermittedSetting));
  std::set<std::string> permitted = absl::StrSplit(listed.value_or(""), ',', absl::SkipEmpty());
  std::set<std::string> certified;
  for (const std::string& host : hosts.named) certified.insert(absl::AsciiStrToLower(host));
  for (const std::string& address : hosts.interfaces) {
    if (!listed || IsPrivateAddress(address) || permitted.contains(address))
      certified.insert(address);
  }
  if (kept && !listed) return certified;
  for (const std::string& host : certified) {
    if (!IsPrivateAddress(host) && permitted.insert(host).second && kept)
      newly_permitted.push_back(host);
  }
  if (!kept || !newly_permitted.empty()) RETURN_IF_ERROR(MakeAuthority(survey, permitted));
  return certified;
}

absl::StatusOr<Certified> IssueFor(const std::set<std::string>& hosts, X509* authority,
                                   EVP_PKEY* authority_key) {
  std::string names = absl::StrCat("DNS:", kPinnedServerName);
  for (const std::string& host : hosts)
    absl::StrAppend(&names, IsIpAddress(host) ? ",IP:" : ",DNS:", host);
  const openssl::Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
  const openssl::Certificate leaf = Sign(kPinnedServerName, key.get(), authority, authority_key,
                                         {{NID_basic_constraints, "critical,CA:FALSE"},
                                          {NID_key_usage, "critical,digitalSignature"},
                                          {NID_ext_key_usage, "serverAuth"},
                                          {NID_authority_key_identifier, "keyid"},
                                          {NID_subject_alt_name, names}});
  if (!leaf) return OpenSslFailed();
  return Certified{openssl::ToPem([&](BIO* out) {
                     return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr,
                                                     nullptr);
                   }),
                   CertificatePem(leaf.get())};
}

}  // namespace

absl::StatusOr<std::string> AuthorityPublicKey(const Survey& survey) {
  const openssl::Key key = AuthorityKey(survey);
  std::array<unsigned char, 65> point = {};  // 4, x, y
  size_t size = 0;
  if (!key ||
      EVP_PKEY_get_octet_string_param(key.get(), OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, point.data(),
                                      point.size(), &size) != 1 ||
      size != point.size()) {
    return OpenSslFailed();
  }
  point[0] = point.back() % 2 == 0 ? 2 : 3;  // SEC 1, 2.3.3: the parity of y stands for y.
  return std::string(point.begin(), point.begin() + 33);
}

absl::StatusOr<std::optional<AuthorityFacts>> DescribeAuthority(Survey& survey) {
  ASSIGN_OR_RETURN(const auto pem, GetSetting(survey.database(), kAuthoritySetting));
  if (!pem) return std::nullopt;
  const openssl::Certificate authority = NextCertificate(openssl::Reading(*pem));
  std::array<unsigned char, 32> digest = {};
  if (!authority || X509_digest(authority.get(), EVP_sha256(), digest.data(), nullptr) != 1)
    return Damaged("the certificate of the survey's authority cannot be read; restore a backup");
  const auto hex = [](std::string* out, unsigned char byte) {
    absl::StrAppendFormat(out, "%02X", byte);
  };
  return AuthorityFacts{*pem, absl::StrJoin(digest, ":", hex),
                        X509_get_ext_by_NID(authority.get(), NID_name_constraints, -1) >= 0};
}

absl::StatusOr<OwnCertificates> IssueCertificates(Survey& survey, const ServerHosts& hosts) {
  OwnCertificates own;
  ASSIGN_OR_RETURN(const auto certified, PermitHosts(survey, hosts, own.newly_permitted));
  ASSIGN_OR_RETURN(const auto pem, GetSetting(survey.database(), kAuthoritySetting));
  own.authority = pem.value_or("");
  const openssl::Certificate authority = NextCertificate(openssl::Reading(own.authority));
  if (!authority) return OpenSslFailed();
  const openssl::Key key = AuthorityKey(survey);
  std::set<std::string> addresses;
  for (const std::string& host : certified) {
    if (IsIpAddress(host)) {
      addresses.insert(host);
    } else {
      ASSIGN_OR_RETURN(own.by_name[host], IssueFor({host}, authority.get(), key.get()));
    }
  }
  ASSIGN_OR_RETURN(own.addresses, IssueFor(addresses, authority.get(), key.get()));
  ASSIGN_OR_RETURN(own.all_hosts, IssueFor(certified, authority.get(), key.get()));
  return own;
}

}  // namespace caravan
