// The errors of the survey database.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBackupFailed = {
    "backup_failed",
    "cannot write {path}: its disk is full or failing. The survey itself is unharmed",
    absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kPlanFrozen = {"plan_frozen",
                                          "this survey's plan is frozen, and is never replaced",
                                          absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kSurveySwapped = {"survey_swapped",
                                             "{path} is now another survey; restart the server",
                                             absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoPlan = {"no_plan",
                                      "this survey has no plan yet; make one in the dashboard",
                                      absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kUnknownTeam = {"unknown_team",
                                           "there is no team \"{team}\"; give {teams}"};

inline constexpr WarningKind kTeamRange = {"team_range", "{first} to {last}"};

}  // namespace caravan::messages
