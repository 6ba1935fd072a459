// From a backup to a survey that has been checked.
#pragma once

#include <optional>
#include <string>

#include "engine/journal/lock/recipient_key.h"
#include "server/store/verify.h"

namespace caravan {

struct RestoreRequest {
  std::string backup;
  std::string path;  // Of the new survey database. It never replaces a file.
  std::optional<RecipientKey> key;
  std::string audit_head;  // As for Verify().
};

// Nothing is written unless the backup opens. One that opens is restored even if it has faults,
// since it may be the only one. The backup itself is never changed.
absl::StatusOr<Verification> Restore(const RestoreRequest& request, absl::string_view actor,
                                     Environment& environment);

}  // namespace caravan
