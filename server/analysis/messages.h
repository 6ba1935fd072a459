// The errors of an estimate.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNoEligibleCounts = {
    "no_eligible_counts",
    "--weights listed needs the number of eligible people in the PSUs, and none has one; teams "
    "give it with --eligible, or by listing people"};
inline constexpr ErrorKind kFloorLimitsUnplanned = {
    "floor_limits_unplanned", "--limits floor needs a plan that was made with --clustering"};
inline constexpr ErrorKind kCensusLacksGroup = {
    "census_lacks_group",
    "the population table has nobody of {group}, and the survey does; add that row{unknown|true=. "
    "Where only counts were kept, sex and age are unknown|false=}"};

}  // namespace caravan::messages
