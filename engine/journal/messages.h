// The errors of records, bundles and stores. The app words each in its own languages.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kTooLarge = {"too_large", "a count is above {most|,}; check it"};
inline constexpr ErrorKind kNobodyExamined = {
    "nobody_examined",
    "nobody was examined; if the team could not work there, record the PSU as unreachable"};
inline constexpr ErrorKind kOnePersonEach = {"one_person_each",
                                             "each unit is one person; give --examined 1"};
inline constexpr ErrorKind kPositiveOverExamined = {
    "positive_over_examined",
    "{positive} positive is more than the {examined} examined; check both counts"};
inline constexpr ErrorKind kPendingOverExamined = {
    "pending_over_examined",
    "{positive} positive and {pending} pending are more than the {examined} examined; check the "
    "counts"};
inline constexpr ErrorKind kExaminedOverEligible = {
    "examined_over_eligible",
    "{examined} examined is more than the {eligible} eligible; check both counts"};
inline constexpr ErrorKind kNoReason = {"no_reason", "the reason is empty; say why in a few words"};
inline constexpr ErrorKind kLongReason = {"long_reason",
                                          "the reason takes {bytes} bytes; shorten it to {most}"};
inline constexpr ErrorKind kTooManySpecimens = {"too_many_specimens",
                                                "a person may have up to {most} further specimens"};
inline constexpr ErrorKind kBadId = {
    "bad_id", "give the person an id, and keep ids to one line of up to {most} bytes"};
inline constexpr ErrorKind kCheckDigit = {
    "check_digit", "the check digit of {person} is wrong; read the id again"};
inline constexpr ErrorKind kBadAge = {"bad_age", "give the age in years, up to {most}"};
inline constexpr ErrorKind kIneligibleTookPart = {
    "ineligible_took_part", "{person} is not eligible, and so cannot take part"};
inline constexpr ErrorKind kResultWithoutPart = {
    "result_without_part", "{person} did not take part, and so can have no result or specimen"};
inline constexpr ErrorKind kBadPosition = {
    "bad_position", "the position is not on the Earth; give latitude and longitude in degrees"};
inline constexpr ErrorKind kDuplicateId = {
    "duplicate_id",
    "person {person} is already recorded, in PSU {psu}; check the id, or add --edit",
    absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kDuplicateSpecimen = {
    "duplicate_specimen", "specimen {specimen} belongs to person {person}; check the label",
    absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kIdWasDrawn = {
    "already_drawn", "person {person} was drawn under that id, and must keep it",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNotSampled = {
    "not_sampled",
    "person {person} is not in the sample of PSU {psu}, and must not be examined for it",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoConflict = {
    "no_conflict", "person {person} has no version {version}; list the people again",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoSettlement = {
    "bad_id",
    "give one of these: a field and its right value; a specimen to drop; or a new id, and the "
    "version that gets it if two people share the record"};
inline constexpr ErrorKind kBadFieldValue = {
    "bad_field_value",
    "a person's \"{field}\" cannot be \"{value}\"; give one of the values shown"};
inline constexpr ErrorKind kUnknownPerson = {
    "unknown_person", "there is no person {person}; check the id", absl::StatusCode::kNotFound};
inline constexpr ErrorKind kTriggerOverExamined = {
    "trigger_over_examined",
    "a trigger count of {trigger} is more than the {examined} examined; check both counts"};
inline constexpr ErrorKind kAlreadyClosed = {
    "already_closed",
    "PSU {psu} is already closed, and its result has driven the next draw; use `correct` to change "
    "its counts",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kRouteEnded = {"route_ended",
                                          "the route has ended, and PSU {psu} was not a stop",
                                          absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kUnitNotListed = {
    "wrong_psu", "unit {psu} is not on the list of those to visit; `list` shows them",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kWrongPsu = {"wrong_psu",
                                        "PSU {psu} is not the current stop; that is PSU {current}",
                                        absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kStoreBusy = {
    "store_busy", "another program is writing {path}; nothing was saved. Try again when it is done",
    absl::StatusCode::kAborted};
inline constexpr ErrorKind kDiskFull = {"disk_full",
                                        "the disk that holds {path} is full; nothing new was saved "
                                        "and nothing was lost. Free some space and try again",
                                        absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kDiskFailed = {"disk_failed",
                                          "the disk that holds {path} failed or is full. Earlier "
                                          "records are safe. Check it and try again",
                                          absl::StatusCode::kUnavailable};
inline constexpr ErrorKind kLocked = {"locked",
                                      "this tablet is locked; unlock it with its passphrase",
                                      absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoLock = {
    "no_lock",
    "this store has no lock, since its survey was planned without one. To carry its records by "
    "hand, use `bundle`",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNeedsPassphrase = {
    "needs_passphrase", "this survey locks its tablets; join with a new passphrase",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kShortPassphrase = {
    "short_passphrase",
    "the passphrase needs at least {least} characters; four unrelated words make a good one"};
inline constexpr ErrorKind kWrongPassphrase = {
    "wrong_passphrase",
    "that is not this tablet's passphrase. If it is forgotten, save the work for the "
    "coordinator with `hand-over`"};
inline constexpr ErrorKind kNoMemory = {
    "no_memory", "there is too little memory for the passphrase; close other programs",
    absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kDamagedBundle = {"damaged_bundle",
                                             "the bundle is cut short or altered, and nothing was "
                                             "read from it; save it again on the tablet"};
inline constexpr ErrorKind kForeignBundle = {"foreign_bundle",
                                             "the bundle is from another team or survey"};
inline constexpr ErrorKind kNotABundle = {
    "not_a_bundle", "that is not a Caravan bundle; give a file that a tablet saved"};
inline constexpr ErrorKind kNewerBundle = {
    "newer_bundle",
    "the bundle has format version {version}, which this program lacks; install a newer Caravan",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNotACode = {
    "not_a_code",
    "that is not an enrolment code; a code starts with {prefix} and comes from `caravan invite`"};
inline constexpr ErrorKind kDamagedCode = {
    "damaged_code", "the enrolment code is cut short or mistyped; copy all of it again"};
inline constexpr ErrorKind kNoHouseholds = {"no_households", "this survey does not list households",
                                            absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBadHousehold = {
    "bad_household", "give the household an id of one line and up to {most} bytes"};
inline constexpr ErrorKind kBadSegment = {"bad_segment", "give a segment from 1 to {most}"};
inline constexpr ErrorKind kLongLandmark = {"long_landmark",
                                            "give a landmark of up to {most} bytes of UTF-8 text"};
inline constexpr ErrorKind kMemberNotDrawn = {
    "member_not_drawn",
    "list all members of household {household} and draw one with `sample --household`, before "
    "anyone is examined",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kCountsOnly = {"counts_only",
                                          "this survey records counts, and not people",
                                          absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kRuledIneligible = {
    "ruled_ineligible",
    "{person} cannot take part, since the survey is of {eligible}; check the age and the sex"};
inline constexpr ErrorKind kBadSizes = {
    "bad_sizes", "give a rough size of 1 or more for each of 2 to {most} segments",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kSegmentNotDrawn = {
    "segment_not_drawn",
    "segment {segment} of PSU {psu} was not drawn; `households` shows those that were",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kHouseholdsDrawn = {
    "households_drawn", "those households of PSU {psu} have been drawn; see `households`",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoEligibleMember = {
    "no_eligible_member", "nobody eligible is listed in household {household} yet",
    absl::StatusCode::kFailedPrecondition};

}  // namespace caravan::messages
