// The errors of reading a hand-over file, which only the server meets.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kDamagedHandOver = {
    "damaged_hand_over",
    "the hand-over file is cut short or altered, and nothing was read from it; save it again on"
    " the tablet"};
inline constexpr ErrorKind kEmptyHandOver = {
    "empty_hand_over",
    "the tablet that saved this file never finished joining, so it has no records"};
inline constexpr ErrorKind kForeignHandOver = {
    "foreign_hand_over", "the hand-over file is from another survey; check both names"};
inline constexpr ErrorKind kNewerHandOver = {
    "newer_hand_over", "the hand-over file has a newer format; install a newer Caravan",
    absl::StatusCode::kFailedPrecondition};

}  // namespace caravan::messages
