// The errors of drawing a sample.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kSizeBelowStrata = {"size_below_strata",
                                               "each of the {strata} strata needs a PSU, but the "
                                               "size is {size}; raise --size or merge strata"};
inline constexpr ErrorKind kNeymanNeedsCases = {
    "neyman_needs_cases",
    "Neyman allocation needs something that varies within strata; name a column of earlier cases "
    "with --known-cases"};
inline constexpr ErrorKind kTooManyTeams = {
    "too_many_teams",
    "a sample of {size} cannot be shared among {teams} teams; give --teams from 1 to {size}"};
inline constexpr ErrorKind kNotAGrid = {
    "not_a_grid", "the positions do not lie on a regular grid, one to a cell"};
inline constexpr ErrorKind kNeighboursNeedGrid = {"neighbours_need_grid",
                                                  "{fault}; use --neighbours nearest:K"};
inline constexpr ErrorKind kEmptySample = {"empty_sample", "the sample size must be at least 1"};
inline constexpr ErrorKind kSampleOverFrame = {
    "sample_over_frame", "a sample of {size} cannot be drawn from {psus} PSUs; lower --size"};
inline constexpr ErrorKind kSizeNotPositive = {"size_not_positive",
                                               "a size of {size|g} is not positive"};
inline constexpr ErrorKind kBadFloor = {
    "bad_floor", "--floor is a probability: give 0 or more and less than 1, not {floor|g}"};
inline constexpr ErrorKind kBadFloorShare = {
    "bad_floor_share", "--floor-share is a share: give 0 to 1, not {share|g}"};

}  // namespace caravan::messages
