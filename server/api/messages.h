// The errors of the dashboard's routes.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kWrongPassword = {"wrong_password", "the current password is wrong",
                                             absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kNoVerdict = {"no_verdict", "choose the records, and a verdict"};
inline constexpr ErrorKind kForeignRequest = {"foreign_request",
                                              "the request did not come from the dashboard",
                                              absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kNotLoggedIn = {"not_logged_in", "log in first",
                                           absl::StatusCode::kUnauthenticated};
inline constexpr ErrorKind kNotCoordinator = {"not_coordinator", "only a coordinator may do that",
                                              absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kPortZero = {"port_zero",
                                        "give --server the port that `serve` printed, not 0"};
inline constexpr ErrorKind kBadRowNumber = {"bad_row_number", "\"{text}\" is not a row's number"};
inline constexpr ErrorKind kNoRows = {"no_rows", "choose the rows first"};
inline constexpr ErrorKind kSimulateAfterFreeze = {
    "simulate_after_freeze", "the plan is frozen; use `caravan simulate` to compare designs",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kTooManyDesigns = {"too_many_designs", "compare up to 12 designs"};
inline constexpr ErrorKind kSimulateDrawnSample = {
    "simulate_drawn_sample",
    "an initial sample that is already drawn cannot be simulated; leave it out"};
inline constexpr ErrorKind kDamagedUpload = {"damaged_upload",
                                             "the upload is damaged; choose the file again"};
inline constexpr ErrorKind kNoFile = {"no_file", "choose a file first"};
inline constexpr ErrorKind kGroupsNeedCoordinator = {
    "groups_need_coordinator", "only a coordinator may ask for further groups",
    absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kPeopleNeedCoordinator = {
    "not_coordinator", "only a coordinator may see people", absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kNoMatrix = {"no_matrix", "this survey has no such updating matrix",
                                        absl::StatusCode::kNotFound};
inline constexpr ErrorKind kLimit = {"limit", "{limit}", absl::StatusCode::kResourceExhausted};

inline constexpr WarningKind kTooManyAttempts = {"too_many_attempts",
                                                 "too many failed attempts; wait a minute"};

}  // namespace caravan::messages
