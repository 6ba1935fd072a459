// The errors of browsing and correcting records, of queries, and of names.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNothingCorrected = {
    "nothing_corrected", "nothing differs from what is recorded; change a value first"};
inline constexpr ErrorKind kStopNotEnded = {
    "stop_not_ended", "PSU {psu} has no result yet, so there is nothing to correct",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kCountsFollowPeople = {
    "counts_follow_people",
    "the counts of PSU {psu} are the sum of its people; correct the person instead",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kResultSteersRoute = {
    "result_steers_route",
    "in this survey a person's result can add people to visit; send the team a query, or upload "
    "the laboratory's result",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kHouseholdNotListed = {
    "household_not_listed", "there is no household {household} in PSU {psu}; check both ids",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kHouseholdLeftToTeam = {
    "household_left_to_team",
    "household {household} is not in the sample, or two tablets differ on it, so only its team can "
    "change it; send the team a query",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kLastExamined = {
    "last_examined",
    "nobody else was examined in PSU {psu}, so it would fall back on the counts that it was closed "
    "with; correct this person's result instead, or send the team a query",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kEmptyQuery = {"empty_query", "the query is empty; write the question"};
inline constexpr ErrorKind kLongQuery = {"long_query",
                                         "the query takes {bytes} bytes; shorten it to {most}"};
inline constexpr ErrorKind kQueryNotOpen = {
    "query_not_open", "that query is closed already, or was never sent; reload the page",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kBadTeamName = {
    "bad_team_name", "a name takes one line of up to {most} characters; shorten it"};
inline constexpr ErrorKind kTeamNameTaken = {"team_name_taken",
                                             "\"{name}\" is already in use; choose another name",
                                             absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kTabletNotInTeam = {"tablet_not_in_team",
                                               "the team has no such tablet; reload the page",
                                               absl::StatusCode::kNotFound};
inline constexpr ErrorKind kWarningGone = {"warning_gone",
                                           "that warning has changed or gone; read the list again",
                                           absl::StatusCode::kNotFound};
inline constexpr ErrorKind kBadSchedule = {
    "bad_schedule", "give both the first and the last day of field work, in that order"};

}  // namespace caravan::messages
