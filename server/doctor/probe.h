// Connects to a server as a tablet would, and says what it met.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "engine/support/address.h"

namespace caravan {

struct PresentedCertificate {
  std::string fault;  // Why it would be refused for that host today; empty if it would not.
  bool own = false;   // The survey's authority has signed it.
  int64_t from_ms = 0;
  int64_t until_ms = 0;
};

struct Probe {
  bool loopback = false;  // The host's name leads to this machine's loopback address.
  std::optional<PresentedCertificate> certificate = {};  // Nothing where no handshake succeeded.
};

// Fails if nothing answers within some seconds. With `tls` it shakes hands, and trusts this
// machine's authorities and `authority`, which is PEM or empty.
absl::StatusOr<Probe> ProbeServer(const Address& address, bool tls, const std::string& authority);

}  // namespace caravan
