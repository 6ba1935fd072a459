// The errors of the views of progress.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNoForecast = {
    "no_forecast",
    "only PoSA and CPoSA have draws to foresee; `caravan status` counts the units still to visit",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kUnknownPsu = {"unknown_psu", "the frame has no PSU \"{psu}\"",
                                          absl::StatusCode::kNotFound};

}  // namespace caravan::messages
