#include "server/tls/name_constraints.h"

#include <arpa/inet.h>

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/journal/sync/invitation.h"

namespace caravan {
namespace {

struct Subnet {
  const char* address;
  const char* mask;
};
constexpr std::array<Subnet, 4> kPrivateSubnets = {{{"127.0.0.0", "255.0.0.0"},
                                                    {"10.0.0.0", "255.0.0.0"},
                                                    {"172.16.0.0", "255.240.0.0"},
                                                    {"192.168.0.0", "255.255.0.0"}}};

// A machine may be called "dev" or "health", and must not vouch for that whole top-level domain.
bool MayBeTopLevelDomain(const std::string& host, const std::set<std::string>& hosts) {
  return !absl::StrContains(host, '.') && host != "localhost" &&
         std::none_of(hosts.begin(), hosts.end(),
                      [&](const std::string& other) { return absl::EndsWith(other, "." + host); });
}

}  // namespace

bool IsIpAddress(const std::string& host) {
  in6_addr parsed = {};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 ||
         inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

bool IsPrivateAddress(const std::string& host) {
  in_addr parsed = {};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 &&
         std::any_of(kPrivateSubnets.begin(), kPrivateSubnets.end(), [&](const Subnet& subnet) {
           return (parsed.s_addr & inet_addr(subnet.mask)) == inet_addr(subnet.address);
         });
}

std::string NameConstraints(const std::set<std::string>& hosts) {
  // Not marked critical, so that a browser that cannot enforce it still works.
  std::string text = absl::StrCat("permitted;DNS:", kPinnedServerName);
  for (const Subnet& subnet : kPrivateSubnets)
    absl::StrAppend(&text, ",permitted;IP:", subnet.address, "/", subnet.mask);
  for (const std::string& host : hosts) {
    if (IsIpAddress(host)) {
      absl::StrAppend(&text, ",permitted;IP:", host, "/",
                      absl::StrContains(host, ':') ? "ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff"
                                                   : "255.255.255.255");
    } else {
      absl::StrAppend(&text, ",permitted;DNS:", host);
      if (MayBeTopLevelDomain(host, hosts)) absl::StrAppend(&text, ",excluded;DNS:.", host);
    }
  }
  return text;
}

}  // namespace caravan
