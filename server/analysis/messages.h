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
inline constexpr ErrorKind kMapNeedsPositions = {
    "map_needs_positions",
    "this survey's frame has no positions, so its prevalence cannot be mapped",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kMapNeedsResults = {
    "map_needs_results",
    "no PSU has its test results yet, so there is nothing to model; try again once some have come",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBadMapThreshold = {
    "bad_map_threshold",
    "the threshold is a share between 0 and 1; write 500 per 100,000 as 0.005"};
inline constexpr ErrorKind kNoDistricts = {
    "no_districts",
    "this survey was planned with neither districts nor strata, so the map has no sums; write its "
    "PSUs instead"};

}  // namespace caravan::messages
