// The names for which the survey's authority may vouch (RFC 5280, 4.2.1.10).
#pragma once

#include <set>
#include <string>

namespace caravan {

bool IsIpAddress(const std::string& host);

// Whether `host` is an address that every authority permits: loopback, or private by RFC 1918. An
// office's router may hand the server another of those at any time.
bool IsPrivateAddress(const std::string& host);

// The extension in OpenSSL's notation. It permits `hosts`, their subdomains, and private addresses.
std::string NameConstraints(const std::set<std::string>& hosts);

}  // namespace caravan
