// A locked store's passphrase: from CARAVAN_PASSPHRASE, or else asked for at the terminal.
#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace caravan {

absl::StatusOr<std::string> GetPassphrase(const std::string& store);
// At the terminal it is asked for twice.
absl::StatusOr<std::string> GetNewPassphrase(const std::string& store);

}  // namespace caravan
