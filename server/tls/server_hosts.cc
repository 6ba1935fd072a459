#include "server/tls/server_hosts.h"

#include <ifaddrs.h>
#include <netdb.h>
#include <unistd.h>

#include <array>

#include "engine/support/status.h"

namespace caravan {

std::string MachineName() {
  std::array<char, 256> name = {};
  gethostname(name.data(), name.size() - 1);
  return ParseAddress(absl::StrCat(name.data(), ":1")).ok() ? name.data() : "localhost";
}

absl::StatusOr<ServerHosts> FindServerHosts(std::vector<std::string> named,
                                            std::initializer_list<Address> listening) {
  for (const std::string& host : named) {
    if (!ParseAddress(host + ":1").ok())
      return Invalid("--host takes a name or an IPv4 address, not \"", host, "\"");
  }
  ServerHosts hosts = {std::move(named)};
  hosts.named.insert(hosts.named.end(), {"localhost", MachineName()});
  for (const Address& address : listening) {
    if (!address.IsWildcard()) hosts.named.push_back(address.host);
  }
  ifaddrs* interfaces = nullptr;
  if (getifaddrs(&interfaces) != 0) return hosts;
  for (const ifaddrs* at = interfaces; at != nullptr; at = at->ifa_next) {
    std::array<char, NI_MAXHOST> host = {};
    if (at->ifa_addr != nullptr && at->ifa_addr->sa_family == AF_INET &&
        getnameinfo(at->ifa_addr, sizeof(sockaddr_in), host.data(), host.size(), nullptr, 0,
                    NI_NUMERICHOST) == 0) {
      hosts.interfaces.emplace_back(host.data());
    }
  }
  freeifaddrs(interfaces);
  return hosts;
}

}  // namespace caravan
