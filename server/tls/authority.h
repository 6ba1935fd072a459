// The survey's own certificate authority.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/store/survey.h"

namespace caravan {

// In PEM.
struct Certified {
  std::string key;
  std::string chain;
};

// The names and IP addresses by which the server is reached.
struct ServerHosts {
  std::vector<std::string> named;
  // The machine's own. A public one that the authority does not permit yet is left out.
  std::vector<std::string> interfaces = {};
};

struct OwnCertificates {
  std::string authority;  // Its certificate, in PEM.
  // Hosts that an earlier certificate of the authority did not permit.
  std::vector<std::string> newly_permitted;
  Certified all_hosts;
  // A browser refuses a certificate if any name in it is outside the constraints of the authority
  // that it has installed. So each name has its own, and a new name breaks no tablet that uses an
  // old one. The IP addresses share one, since a browser does not say which it has dialled.
  std::map<std::string, Certified> by_name;
  Certified addresses;
};

// What an invitation pins. It follows from the survey's secret, so a restored backup has the same.
absl::StatusOr<std::string> AuthorityPublicKey(const Survey& survey);

struct AuthorityFacts {
  std::string certificate;  // In PEM.
  std::string fingerprint;  // Its SHA-256, as a tablet's settings show it.
  bool constrained = false;
};
// Nothing until the survey has been served with TLS.
absl::StatusOr<std::optional<AuthorityFacts>> DescribeAuthority(Survey& survey);

// Issues fresh certificates, valid from 1970 to 9999, since a tablet's clock may be anywhere. The
// authority's own is kept, and made again with the same key only to permit a further host. One that
// an earlier version made has no name constraints, and stays as it is.
absl::StatusOr<OwnCertificates> IssueCertificates(Survey& survey, const ServerHosts& hosts);

}  // namespace caravan
