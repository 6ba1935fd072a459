// Deriving every later wave again, from the records that it names.
#pragma once

#include "server/store/verify.h"

namespace caravan {

// Adds to the faults of a report in which Verify() found none. Another design has no waves to
// check.
absl::Status VerifyWaves(Survey& survey, Verification& report);

}  // namespace caravan
