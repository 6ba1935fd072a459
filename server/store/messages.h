// The errors of the survey database.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBackupFailed = {
    "backup_failed",
    "cannot write {path}: its disk is full or failing. The survey itself is unharmed",
    absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kNotAPublicKey = {
    "not_a_public_key",
    "that is not a public key, or it is mistyped; give the word that `caravan recovery-key` "
    "printed, which starts with {prefix}"};
inline constexpr ErrorKind kNotARecoveryKey = {
    "not_a_recovery_key",
    "there is no recovery key in it, or a mistyped one; give the file that `caravan "
    "recovery-key` made"};
inline constexpr ErrorKind kNeedsRecoveryKey = {
    "needs_recovery_key", "{path} is encrypted; give the recovery key's file with --key"};
inline constexpr ErrorKind kWrongRecoveryKey = {
    "wrong_recovery_key",
    "the backup needs another recovery key: the one whose public half is {public_key}"};
inline constexpr ErrorKind kAlteredBackup = {
    "altered_backup", "the backup is cut short or altered; use another copy, or an earlier backup",
    absl::StatusCode::kDataLoss};
inline constexpr ErrorKind kNewerBackup = {"newer_backup",
                                           "the backup has a newer format; install a newer Caravan",
                                           absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNotABackup = {"not_a_backup",
                                          "{path} is not a Caravan backup; check the name"};
inline constexpr ErrorKind kBackupInUse = {
    "backup_in_use",
    "{path} is a database that is in use, or was when its server died; copy it with `caravan "
    "backup`",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kEncryptedBackup = {
    "encrypted_backup", "{path} is an encrypted backup; open it with `caravan restore`"};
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
