// The names and addresses of this machine.
#pragma once

#include <string>
#include <vector>

#include "engine/support/address.h"
#include "server/tls/authority.h"

namespace caravan {

std::string MachineName();

// Every name and address by which a browser may reach this machine, with those `named` by --host.
absl::StatusOr<ServerHosts> FindServerHosts(std::vector<std::string> named,
                                            std::initializer_list<Address> listening);

}  // namespace caravan
