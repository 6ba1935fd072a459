// The errors of rulings and enrolment, and why a laboratory's row is not used.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kUnnamedTest = {
    "unnamed_test", "\"{way}\" lacks a test's name; write for instance culture, or xpert+xpert"};
inline constexpr ErrorKind kTeamHasTablet = {"team_has_tablet",
                                             "{team} already has tablet {device}; add --replace to "
                                             "hand its work to another, or --helper for one more",
                                             absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kTabletRetired = {
    "tablet_retired", "the tablet has been replaced or revoked; ask the coordinator",
    absl::StatusCode::kPermissionDenied};
inline constexpr ErrorKind kBundleOfOtherSurvey = {
    "foreign_bundle", "the bundle is from another survey; check both names"};
inline constexpr ErrorKind kUnexplainedCodes = {
    "unexplained_codes",
    "laboratories code their results differently. What do these mean: {counted|all}? Say it once "
    "for each, as --means CODE=positive, negative, none or pending. Nothing was recorded"};
inline constexpr ErrorKind kLabelRounded = {
    "label_rounded",
    "a spreadsheet has rounded the label, and its digits are lost; export the file again with that "
    "column as text",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kLabelUnknown = {"label_unknown",
                                            "the survey does not have it; has its team synced?",
                                            absl::StatusCode::kNotFound};
inline constexpr ErrorKind kLabelAlike = {"label_alike",
                                          "is it {labels|or}? {zeros|true=A spreadsheet may have "
                                          "dropped the zeros|false=It is only written differently}",
                                          absl::StatusCode::kNotFound};
inline constexpr ErrorKind kLabelAmbiguous = {
    "label_ambiguous",
    "it does not fit exactly one person; match by person and PSU, or have the teams correct it",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kLabelOfAnother = {"label_of_another",
                                              "the survey has it as person {person} in PSU {psu}",
                                              absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kDidNotTakePart = {"did_not_take_part",
                                              "that person is not recorded as having taken part",
                                              absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoRetest = {
    "no_retest", "the team has recorded no retest of that person; has it synced?",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kMaybeRetest = {
    "maybe_retest",
    "it may repeat the result of an earlier test, or be that of the retest; import it with "
    "--retest if it is the retest's",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kWhichTest = {
    "which_test", "there are results of {tests|all}; say which this one is of with --test",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kOneResultEach = {"one_result_each",
                                             "each unit is one person, and has one result",
                                             absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kUnknownPersonInPsu = {
    "unknown_person", "there is no person {person} in PSU {psu}; check both ids",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kDifferentBranches = {
    "different_branches",
    "those records lie on different branches; name the last record of the one to keep",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kCannotBeRoute = {
    "cannot_be_route",
    "record {record} cannot become the route: {fault}. Use --adopt or --set-aside",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kBranchSetAside = {
    "branch_set_aside",
    "that branch runs through record {record}, which was set aside; name it too, to keep it",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kAfterTooLarge = {
    "after_too_large",
    "only {most} of that tablet's records count; give --after no more than that"};
inline constexpr ErrorKind kUnknownTablet = {
    "unknown_tablet", "there is no tablet \"{device}\"; `caravan devices` lists them",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kNoRecords = {
    "no_records", "name the records, or give --team for all of a team's that await a ruling"};
inline constexpr ErrorKind kNotInQuarantine = {
    "not_in_quarantine", "{subject} in quarantine, and nothing was ruled; see `caravan quarantine`",
    absl::StatusCode::kNotFound};
inline constexpr ErrorKind kUnknownRow = {
    "unknown_row", "there is no unsettled row {row}, and nothing was dismissed",
    absl::StatusCode::kNotFound};

inline constexpr WarningKind kNothingOfTeamIs = {"nothing_of_team_is", "nothing of {team_name} is"};
inline constexpr WarningKind kRecordIsNot = {"record_is_not", "record {record} is not"};
inline constexpr WarningKind kCodeWithRows = {"code_with_rows", "{text} ({count|row})"};
inline constexpr WarningKind kTestWithoutName = {"test_without_name", "a test with no name"};
inline constexpr WarningKind kPsuHasPeople = {
    "psu_has_people", "its people are recorded; give results by specimen or person"};
inline constexpr WarningKind kCountsRuled = {
    "counts_ruled",
    "the coordinator has ruled on its counts, and a ruling holds; have its team correct them"};
inline constexpr WarningKind kPsuNeedsCount = {"psu_needs_count",
                                               "that is a PSU, and needs a count of its cases"};
inline constexpr WarningKind kPsuOnTwoLines = {
    "psu_on_two_lines",
    "the PSU is on line {first} and on line {second}; give one row with its whole count"};
inline constexpr WarningKind kRivalResults = {
    "rival_results",
    "it says {own|positive=positive|negative=negative}, and line {line} says "
    "{other|positive=positive|negative=negative}; keep only the final one, or tell them apart with "
    "--test-column or --run"};
inline constexpr WarningKind kCaseByTeamTest = {"case_by_team_test",
                                                "a case all the same, by the team's test"};
inline constexpr WarningKind kCaseByOtherTest = {"case_by_other_test",
                                                 "a case all the same, by {tests|all}"};
inline constexpr WarningKind kUnknownResult = {
    "unknown_result", "\"{words}\" is not a known result; say what it means"};
inline constexpr WarningKind kEarlierReason = {"earlier_reason", "{text}"};

}  // namespace caravan::messages
