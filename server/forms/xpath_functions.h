// The XPath functions of ODK's engine.
#pragma once

#include "absl/status/status.h"

namespace caravan {

absl::Status CheckCall(absl::string_view function, size_t arguments);

}  // namespace caravan
