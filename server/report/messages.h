// The errors of the report.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBadHideBelow = {
    "bad_hide_below",
    "the limit for hiding small counts must be from {least} to {most|,}, such as 5; with a lower "
    "one, a hidden count could only be 1"};

}  // namespace caravan::messages
