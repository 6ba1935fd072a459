// What makes a field record acceptable. A tablet checks before it saves, and the server again
// when it replays.
#pragma once

#include "absl/status/status.h"
#include "caravan/v1/events.pb.h"

namespace caravan {

absl::Status CheckCounts(const v1::Counts& counts);
absl::Status CheckNote(absl::string_view why);
absl::Status CheckPosition(const v1::Position& position);

}  // namespace caravan
