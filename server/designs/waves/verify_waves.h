// Deriving every later wave again, from the records that it names.
#pragma once

#include "server/store/verify.h"

namespace caravan {

// Verify(), and then the waves, if the plan has any and the records are sound.
absl::StatusOr<Verification> VerifyWithWaves(Survey& survey, absl::string_view audit_head);

}  // namespace caravan
