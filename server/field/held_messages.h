// What a survey holds already, in a few words, for the rows of a file that would change it.
#pragma once

#include "caravan/v1/events.pb.h"
#include "engine/support/warning.h"

namespace caravan {
namespace messages {

inline constexpr WarningKind kHeldUnreachable = {"held_unreachable", "unreachable"};
inline constexpr WarningKind kHeldResult = {"held_result", "{result}"};
inline constexpr WarningKind kHeldLabCounts = {
    "held_lab_counts",
    "{positive} of {examined}, {pending} pending{missing|true=, with no result|false=}"};
inline constexpr WarningKind kHeldCounts = {
    "held_counts", "{positive} positive and {pending} pending of {examined} examined"};
inline constexpr WarningKind kHeldEligible = {"held_eligible", "{counts} and {eligible} eligible"};
inline constexpr WarningKind kHeldPeople = {"held_people", "people recorded there"};
inline constexpr WarningKind kHeldOtherValue = {"held_other_value", "{field} {held}, not {given}"};
inline constexpr WarningKind kHeldFormerId = {"held_former_id", "removed that id, or changed it"};

}  // namespace messages

// Null stands for a PSU that could not be reached.
inline Warning HeldCounts(const v1::Counts* counts) {
  if (counts == nullptr) return {&messages::kHeldUnreachable};
  Warning held = {&messages::kHeldCounts,
                  {{"positive", counts->positive()},
                   {"pending", counts->pending()},
                   {"examined", counts->examined()}}};
  if (!counts->has_eligible()) return held;
  return {&messages::kHeldEligible, {{"counts", held}, {"eligible", counts->eligible()}}};
}

}  // namespace caravan
