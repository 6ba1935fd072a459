// What is said of a file that is to be imported, and of its rows.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr WarningKind kRowsWithoutSubmission = {
    "rows_without_submission",
    "left out {count|row} whose submission was rejected, or is not in the file of submissions"};
inline constexpr WarningKind kKeysAsIds = {
    "keys_as_ids", "no column gives a person's id, so each has the key of their submission"};
inline constexpr ErrorKind kBadColumnMeaning = {
    "bad_column_meaning",
    "\"{given}\" does not say what a word means; write it as sex:1=male, for sex, age, eligible, "
    "invited, took_part, screening, test or state"};
inline constexpr ErrorKind kMeaningNotOfColumn = {"meaning_not_of_column",
                                                  "in \"{given}\", the meaning can be {words|or}"};
inline constexpr ErrorKind kWordMeansTwoThings = {"word_means_two_things",
                                                  "\"{word}\" is given two meanings; keep one"};
inline constexpr ErrorKind kParentsNotLinked = {
    "parents_not_linked",
    "--parents is for a repeat group, whose PARENT_KEY or _parent_index names the KEY or _index of "
    "a submission; these files lack them"};
inline constexpr ErrorKind kColumnOfOtherKind = {
    "column_of_other_kind",
    "{option} is for a file of {kind|counts=counts, which needs --examined too|people=people, "
    "which needs --person too}"};
inline constexpr ErrorKind kImportColumnMissing = {
    "import_column_missing",
    "no column gives the {key}; name it with {option}{parents|absent=, and give the file of "
    "submissions with --parents|none=}; its columns are {columns}"};
inline constexpr ErrorKind kWordNotUnderstood = {
    "word_not_understood",
    "{key} \"{word}\" is not understood; say what it means, as --means \"{key}:{word}=VALUE\", "
    "where VALUE is none or one of {words|all}"};
inline constexpr ErrorKind kNoAgeInYears = {
    "no_age_in_years",
    "\"{text}\" is no age in years; if it stands for none, give --means \"age:{text}=none\""};
inline constexpr ErrorKind kCellIsNoCount = {"cell_is_no_count",
                                             "{key} is \"{text}\", not a count"};
inline constexpr ErrorKind kTooManyImportRows = {
    "too_many_import_rows", "a file may have up to {most|,} rows; import it in parts"};
inline constexpr ErrorKind kNoPersonColumn = {
    "no_person_column",
    "no column gives the person's id; name it with --person, or for PSUs' counts name --examined "
    "and --positive; its columns are {columns}"};
inline constexpr ErrorKind kRowNamesNoPsu = {"row_names_no_psu", "it names no PSU"};
inline constexpr ErrorKind kPsuNotSelected = {
    "psu_not_selected",
    "PSU {psu} {prospect|never=is not in the sample|possible=has not been selected so far; sync "
    "its team's tablet}"};
inline constexpr ErrorKind kPsuNotFound = {
    "psu_not_found",
    "\"{text}\" {fits|none=is no PSU of the sample|several=fits several PSUs; give its id}"};
inline constexpr ErrorKind kIdOnTwoLines = {
    "id_on_two_lines",
    "line {line} has the same id{where|same=, with other values; keep one|other=; if each PSU "
    "numbers its people anew, give --prefix-psu}"};
inline constexpr ErrorKind kImportOfPersonUnits = {
    "import_of_person_units",
    "each unit of this survey is a person whom a tablet visits; import their results with "
    "`results`",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kImportNeedsCounts = {
    "import_needs_counts",
    "this survey records counts; give a file with the columns psu, examined and positive",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kRowNamesNoPerson = {"row_names_no_person", "it gives no person's id"};
inline constexpr ErrorKind kFaultyRows = {
    "faulty_rows",
    "nothing was imported. Mend these rows, or leave them out with --skip-faulty; --preview lists "
    "all {count}:\n  {rows|lines}"};
inline constexpr WarningKind kFaultyRow = {"faulty_row", "line {line}: {reason}"};
inline constexpr ErrorKind kUnreachableWithCounts = {"unreachable_with_counts",
                                                     "it is unreachable, and yet has counts"};
inline constexpr ErrorKind kTriggerMissing = {
    "trigger_missing",
    "screening steers this survey; give the number who screened positive in a column `trigger`"};
inline constexpr ErrorKind kCountMissing = {
    "count_missing", "it needs both the people examined and the confirmed cases; write 0 for none"};
inline constexpr ErrorKind kStopNeedsTablet = {
    "stop_needs_tablet",
    "its result decides the next stop, so its team must close it on the tablet"};
inline constexpr ErrorKind kCountsNotReplaceable = {
    "counts_not_replaceable",
    "the survey has {held} from the {source}, which an import cannot replace"};
inline constexpr ErrorKind kSurveyDiffers = {"survey_differs", "the survey has {held}"};
inline constexpr ErrorKind kIdInOtherPsu = {
    "id_in_other_psu",
    "the survey has that id in PSU {psu}; if each PSU numbers its people anew, give --prefix-psu"};
inline constexpr ErrorKind kUninvitedWithoutTake = {
    "uninvited_without_take",
    "it was not invited, but this survey invites everyone who is eligible"};
inline constexpr ErrorKind kSpecimenOnTwoLines = {
    "specimen_on_two_lines", "the file gives specimen {specimen} to person {person} too"};

}  // namespace caravan::messages
