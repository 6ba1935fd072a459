#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace caravan {

struct Address {
  std::string host;  // A name or an IP address, without brackets.
  int port = 0;

  bool IsLoopback() const;
  bool IsWildcard() const { return host == "0.0.0.0" || host == "::"; }
  std::string Text() const;
};

// HOST:PORT, with brackets around an IPv6 host.
absl::StatusOr<Address> ParseAddress(absl::string_view text);

}  // namespace caravan
