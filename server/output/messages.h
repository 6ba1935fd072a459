// The errors of exports.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNothingToReplicate = {
    "nothing_to_replicate", "no PSU has a result yet, so there are no weights to replicate"};
inline constexpr ErrorKind kUnknownTable = {
    "unknown_table", "the tables are draws, psus, households, people, results and answers"};
inline constexpr ErrorKind kNoForms = {
    "no_forms", "this survey has no questionnaire; add one with `caravan form`"};
inline constexpr ErrorKind kChooseForm = {"choose_form",
                                          "choose a form with --form; the survey has {forms|all}"};
inline constexpr ErrorKind kNoSuchRepeat = {
    "no_such_repeat", "form {form} has no repeat \"{given}\"; check its name with `caravan form`"};
inline constexpr ErrorKind kReplicatesWrongTable = {
    "replicates_wrong_table", "--replicates is for the people and psus tables"};
inline constexpr ErrorKind kCensusWrongTable = {
    "census_wrong_table",
    "--post-stratify changes only the people table, and psus with --replicates; leave it out"};
inline constexpr ErrorKind kChoicesNeedReplicates = {
    "choices_need_replicates",
    "--weights, --eligible-share and --missing change only the columns of --replicates; add that"};
inline constexpr ErrorKind kNoMemoryForWorkbook = {"no_memory_for_workbook",
                                                   "there is no memory for the workbook",
                                                   absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kTooLargeForWorkbook = {
    "too_large_for_workbook", "the table does not fit a workbook ({detail}); use CSV",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNoCoordinates = {"no_coordinates",
                                             "GeoJSON is for the households table, and the psus "
                                             "table of a frame with latitude and longitude"};
inline constexpr ErrorKind kTooLargeForFormat = {
    "too_large_for_format", "the table does not fit that format ({detail}); use CSV",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kUnknownFormat = {"unknown_format",
                                             "the formats are csv, xlsx, geojson, dta and sav"};
inline constexpr ErrorKind kLinkTooLong = {"link_too_long",
                                           "the link is too long for a QR code; shorten the URL"};

}  // namespace caravan::messages
