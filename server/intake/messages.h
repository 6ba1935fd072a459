// What is said of the files that people bring: errors, notes, and the phrases that they hold.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kCensusColumnsMissing = {
    "census_columns_missing",
    "it needs a column population, and any of stratum, sex and age_band; or a column of people for "
    "each sex, named female and male; its columns are {columns}"};
inline constexpr ErrorKind kTwinColumns = {
    "twin_columns",
    "columns {first} and {second} are both named \"{name}\"; rename one, or choose another with "
    "{option|header=its name|subject=--specimen or --person|truth=the true cases}"};
inline constexpr ErrorKind kUnknownColumn = {
    "unknown_column",
    "there is no column \"{name}\" for {option|truth=the true cases}; its columns are {columns}"};
inline constexpr ErrorKind kUnknownEncoding = {
    "unknown_encoding", "the encoding \"{encoding}\" is unknown; `iconv --list` has the names"};
inline constexpr ErrorKind kWrongEncoding = {"wrong_encoding",
                                             "line {line} is not {encoding} text; save the file as "
                                             "CSV UTF-8, or name its encoding with --encoding"};
inline constexpr ErrorKind kNotATable = {
    "not_a_table", "this is not a text table, a workbook or GeoJSON; save it as CSV or xlsx"};
inline constexpr ErrorKind kLineTooWide = {"line_too_wide",
                                           "line {line} has more than {most|,} columns"};
inline constexpr ErrorKind kUnclosedQuote = {
    "unclosed_quote", "line {line} opens a quotation mark that is never closed"};
inline constexpr ErrorKind kTextAfterQuote = {
    "text_after_quote",
    "line {line} has text after a closing quotation mark; inside a quoted cell, write each "
    "quotation mark twice"};
inline constexpr ErrorKind kEmptyFile = {"empty_file", "the file is empty"};
inline constexpr ErrorKind kNoDataRows = {"no_data_rows", "the file has a header and no rows"};
inline constexpr ErrorKind kNoFrameRows = {"no_frame_rows", "no row is left to make a frame of"};
inline constexpr ErrorKind kJoinByWithoutJoin = {"join_by_without_join",
                                                 "--join-by needs the second file, with --join"};
inline constexpr ErrorKind kTwoKindsOfPosition = {"two_kinds_of_position",
                                                  "give either --lat and --lon, or --x and --y"};
inline constexpr ErrorKind kLoneCoordinate = {
    "lone_coordinate",
    "only one of latitude and longitude was found; name both with --lat and --lon; its columns are "
    "{columns}"};
inline constexpr ErrorKind kLonePlanarCoordinate = {
    "lone_planar_coordinate", "give both --x and --y; its columns are {columns}"};
inline constexpr ErrorKind kNoJoinColumns = {
    "no_join_columns",
    "say which columns hold the codes, with --join-by FIRST=SECOND. In the first file its columns "
    "are {first}; in the second its columns are {second}"};
inline constexpr ErrorKind kFrameColumnsMissing = {
    "frame_columns_missing",
    "say which column holds {missing|id=the PSUs' ids, with --id|population=the number of people, "
    "with --population|both=the PSUs' ids, with --id, and which the number of people, with "
    "--population}; its columns are {columns}{may_join|true=. If it is in another file, add that "
    "with --join|false=}"};
inline constexpr ErrorKind kEmptyColumnName = {
    "empty_column_name", "{option} has an empty name; list the columns as a,b"};
inline constexpr ErrorKind kBrokenJson = {"broken_json",
                                          "line {line} is not JSON, at byte {byte}; the file may "
                                          "have been cut short, so export it again"};
inline constexpr ErrorKind kNotGeojson = {
    "not_geojson", "it is JSON, but no GeoJSON FeatureCollection; export it as one"};
inline constexpr ErrorKind kNoFeatures = {"no_features", "it has no features"};
inline constexpr ErrorKind kJsonTooDeep = {
    "json_too_deep", "it nests over {most} deep, as no map does; export it again"};
inline constexpr ErrorKind kTooManyProperties = {
    "too_many_properties",
    "its features have more than {most|,} properties, or a name of over 1,000 bytes; remove some"};
inline constexpr ErrorKind kBadVertex = {
    "bad_vertex", "a position is not two numbers of a sensible size; mend it in a GIS"};
inline constexpr ErrorKind kUnknownGeometry = {
    "unknown_geometry",
    "the geometry is not a point, a polygon or a multipolygon; convert it in a GIS"};
inline constexpr ErrorKind kPolygonWithoutArea = {"polygon_without_area",
                                                  "the polygon has no area; mend it in a GIS"};
inline constexpr ErrorKind kPolygonCrossesItself = {
    "polygon_crosses_itself",
    "the polygon crosses itself, or has a hole outside it; mend it in a GIS"};
inline constexpr ErrorKind kWhichColumn = {
    "which_column",
    "{part|result=the result|specimen=the specimen's label|person=the person's id|psu=the PSU's "
    "id|subject=what a row is about} could be in the column {columns|or}; choose one with "
    "{option|subject=--specimen or --person}"};
inline constexpr ErrorKind kRowsArePeople = {
    "rows_are_people",
    "it has a row for each specimen or person, and would be read as each PSU's whole count. Give "
    "one row for each PSU with all its confirmed cases, or, where the teams recorded people, give "
    "--result with --specimen or --person"};
inline constexpr ErrorKind kLabColumnsMissing = {
    "lab_columns_missing",
    "name its columns: --result with --specimen or --person, or else --positive with --psu; its "
    "columns are {columns}"};
inline constexpr ErrorKind kMixedDecimalMarks = {
    "mixed_decimal_marks",
    "{point} has a decimal point, and {comma} a decimal comma; use one throughout"};
inline constexpr ErrorKind kAmbiguousDecimalMark = {
    "ambiguous_decimal_mark",
    "{cell} is ambiguous: the mark may group thousands or start decimals; give --decimal point or "
    "--decimal comma"};
inline constexpr ErrorKind kOnePageOfDownload = {
    "one_page_of_download",
    "the file says that it is cut short ({mark}): it is one page of a download. Export the whole "
    "layer, or fetch every page and merge them in a GIS"};
inline constexpr ErrorKind kCensusLacksAges = {
    "census_lacks_ages", "in the population table, {missing} from {group}; add them"};
inline constexpr ErrorKind kFileProblems = {
    "file_problems", "the file cannot be used as it is:\n  {problems|lines}"};
inline constexpr ErrorKind kUnknownSheet = {"unknown_sheet",
                                            "it has no sheet \"{sheet}\"; its sheets are {sheets}"};
inline constexpr ErrorKind kNoSheetWithTable = {"no_sheet_with_table",
                                                "no sheet holds a table; its sheets are {sheets}"};
inline constexpr ErrorKind kWhichSheet = {"which_sheet",
                                          "the sheets {sheets} each hold a table; choose one with "
                                          "--sheet, or write the file as FILE#SHEET"};
inline constexpr ErrorKind kOldWorkbook = {
    "old_workbook", "this is an old xls workbook, or has a password; save it as xlsx with none"};
inline constexpr ErrorKind kBadMeaning = {
    "bad_meaning",
    "\"{text}\" does not say what a word means; write WORD=positive, WORD=negative, WORD=none (no "
    "result) or WORD=pending"};
inline constexpr ErrorKind kTwoMeanings = {"two_meanings",
                                           "\"{word}\" is given two meanings; keep one"};
inline constexpr ErrorKind kFilterFindsNothing = {
    "filter_finds_nothing",
    "--where finds no row with {column}{condition}; its values include {seen}"};
inline constexpr ErrorKind kBadFilter = {
    "bad_filter", "write --where as COLUMN=VALUE or COLUMN!=VALUE, not \"{condition}\""};
inline constexpr ErrorKind kDamagedRow = {"damaged_row", "row {row} is damaged; save it again"};
inline constexpr ErrorKind kRowTooWide = {"row_too_wide",
                                          "row {row} has more than {most|,} columns"};
inline constexpr ErrorKind kUncalculatedWorkbook = {
    "uncalculated_workbook",
    "its formulas were never calculated; open the workbook in a spreadsheet, recalculate it and "
    "save it again"};
inline constexpr ErrorKind kTableTooLarge = {
    "table_too_large",
    "it has more than {most|,} {of|rows=rows|cells=cells|bytes=bytes of text}; remove what the "
    "survey does not need"};
inline constexpr ErrorKind kNoIdColumn = {"no_id_column",
                                          "it needs a column named id; its columns are {columns}"};
inline constexpr ErrorKind kNoReasonColumn = {
    "no_reason_column", "it needs the columns id and reason; its columns are {columns}"};
inline constexpr ErrorKind kNoLinkHeader = {
    "no_link_header", "it needs a first line that names its columns: from,to"};
inline constexpr ErrorKind kBadDate = {"bad_date",
                                       "\"{text}\" is not a date; write it as 2026-03-31"};
inline constexpr ErrorKind kSizeColumnsMissing = {
    "size_columns_missing",
    "it needs the columns date and population, and domain if there are several; its columns are "
    "{columns}"};
inline constexpr ErrorKind kZipNotWorkbook = {
    "zip_not_workbook",
    "this zip archive is not an xlsx workbook; unpack it, or save the table as xlsx or CSV"};
inline constexpr ErrorKind kDamagedWorkbook = {
    "damaged_workbook",
    "the workbook is damaged ({detail}); open it and save it again, or save it as CSV"};
inline constexpr ErrorKind kWorkbookTooLarge = {
    "workbook_too_large",
    "it unpacks to over {bytes|,} bytes; the limit is 1 GiB, and {ratio} times its own size. Save "
    "the one sheet as CSV"};

inline constexpr WarningKind kLabelledRow = {"labelled_row", "{place} ({label})"};
inline constexpr WarningKind kRowPlace = {"row_place",
                                          "{word|line=line|row=row|feature=feature} {number}"};
inline constexpr WarningKind kRowOfPsu = {"row_of_psu", "PSU {id}"};
inline constexpr WarningKind kRowWithCells = {"row_with_cells", "{place} has {cells} cells"};
inline constexpr WarningKind kSecondFileRow = {"second_file_row", "the second file's {place}"};
inline constexpr WarningKind kFileFault = {"file_fault", "{fault}"};
inline constexpr WarningKind kPeopleColumns = {"people_columns", "people were read from {columns}"};
inline constexpr WarningKind kBadCensusCount = {"bad_census_count",
                                                "the population is not a number of 0 or more"};
inline constexpr WarningKind kReadAsWindows1252 = {
    "read_as_windows_1252",
    "the file is not UTF-8, and was read as Windows-1252; if names look wrong, give --encoding"};
inline constexpr WarningKind kHeaderBelowTitles = {
    "header_below_titles", "the header is on {place}; what is above it was left out"};
inline constexpr WarningKind kHeaderOfSeveralRows = {"header_of_several_rows",
                                                     "the header runs from {first} to {last}"};
inline constexpr WarningKind kColumnNumbersLeftOut = {
    "column_numbers_left_out", "{place} numbers the columns, and was left out"};
inline constexpr WarningKind kTagsLeftOut = {"tags_left_out",
                                             "{place} holds HXL tags, and was left out"};
inline constexpr WarningKind kFootnotesLeftOut = {
    "footnotes_left_out", "from {place} on there are notes, which were left out"};
inline constexpr WarningKind kTotalLeftOut = {"total_left_out",
                                              "{place} is a total, and was left out"};
inline constexpr WarningKind kRepeatedHeadersLeftOut = {
    "repeated_headers_left_out", "rows that repeat the header were left out"};
inline constexpr WarningKind kRowWiderThanHeader = {
    "row_wider_than_header",
    "a row has more cells than the header's {columns}; name every column, and put quotation marks "
    "around a cell that holds the separator"};
inline constexpr WarningKind kAsAsked = {"as_asked", " as it asks"};
inline constexpr WarningKind kEqualTo = {"equal_to", " = \"{value}\""};
inline constexpr WarningKind kFilteredOut = {"filtered_out",
                                             "--where on {column} left out {count|row}"};
inline constexpr WarningKind kMissingText = {"missing_text",
                                             "{column} is a missing value; fill it in"};
inline constexpr WarningKind kMissingNumber = {
    "missing_number", "{column} is a missing value; fill it in or remove the row"};
inline constexpr WarningKind kBlankNumber = {"blank_number",
                                             "{column} is blank; fill it in or remove the row"};
inline constexpr WarningKind kBlankText = {"blank_text", "{column} is blank; fill it in"};
inline constexpr WarningKind kCellSpansLines = {
    "cell_spans_lines",
    "a cell spans lines; if it has swallowed other rows, look for a stray quotation mark"};
inline constexpr WarningKind kTextTooLong = {"text_too_long",
                                             "{column} is too long; cut it to {most} bytes"};
inline constexpr WarningKind kNotANumber = {"not_a_number",
                                            "{column} is not a number; write digits only"};
inline constexpr WarningKind kDuplicatePsuId = {
    "duplicate_psu_id", "{column} is a duplicate; give each PSU its own id"};
inline constexpr WarningKind kIdAsOn = {"id_as_on", "{id}, as on {place}"};
inline constexpr WarningKind kCountOutOfRange = {
    "count_out_of_range", "{column} is negative or above 10,000,000,000; correct it"};
inline constexpr WarningKind kPopulationNearZero = {"population_near_zero",
                                                    "{column} is all but 0; write 0"};
inline constexpr WarningKind kEmptyPsus = {"empty_psus",
                                           "PSUs with a population of 0 are left off the route"};
inline constexpr WarningKind kThresholdOutOfRange = {
    "threshold_out_of_range", "{column} is not a share from 0 to 1; write 0.5% as 0.005"};
inline constexpr WarningKind kSpreadsheetError = {
    "spreadsheet_error", "{column} holds a spreadsheet's error; mend its formula"};
inline constexpr WarningKind kNumberTooLarge = {"number_too_large",
                                                "{column} is too large; scale the column down"};
inline constexpr WarningKind kStrataSpeltAlike = {
    "strata_spelt_alike",
    "strata that are spelt almost alike are sampled apart; if they are one, spell them alike"};
inline constexpr WarningKind kPositionTooLarge = {
    "position_too_large", "{column} is too large for a position; correct it"};
inline constexpr WarningKind kNotAPosition = {
    "not_a_position",
    "{column} is no position; write the latitude and then the longitude, as -1.28 36.82"};
inline constexpr WarningKind kOneBesideOther = {"one_beside_other", "{one} beside {other}"};
inline constexpr WarningKind kMissingPosition = {
    "missing_position", "the position is a code for a missing value; fill it in or remove the row"};
inline constexpr WarningKind kProjectedPosition = {
    "projected_position", "the position looks like projected metres; give --x {x} --y {y}"};
inline constexpr WarningKind kLatitudeBeyond90 = {
    "latitude_beyond_90", "the latitude is beyond 90 degrees; are latitude and longitude swapped?"};
inline constexpr WarningKind kLongitudeBeyond180 = {
    "longitude_beyond_180", "the longitude is beyond 180 degrees; add or take away 360"};
inline constexpr WarningKind kPositionInOcean = {
    "position_in_ocean", "the position (0, 0) is in the ocean, and usually means unknown"};
inline constexpr WarningKind kJoinedByGuess = {
    "joined_by_guess",
    "the files were joined by {first} = {second}; if those are not the same codes, give --join-by"};
inline constexpr WarningKind kPlanarLikeDegrees = {
    "planar_like_degrees",
    "x and y were read as planar, but look like degrees; if they are, name their columns with "
    "--lon and --lat"};
inline constexpr WarningKind kOriginFarAway = {
    "origin_far_away", "the position (0, 0) is far from the rest, and usually means unknown"};
inline constexpr WarningKind kSharedPolygon = {
    "shared_polygon", "PSUs share a polygon, so only their positions are used"};
inline constexpr WarningKind kPositionFarAway = {
    "position_far_away",
    "the position is far from the rest; are its latitude and longitude swapped?"};
inline constexpr WarningKind kThreeDecimals = {
    "three_decimals",
    "populations were read with three decimals; if the mark groups thousands, remove it or give "
    "--decimal"};
inline constexpr WarningKind kAreasOverlap = {
    "areas_overlap",
    "areas lie over one another, as when a file holds nested levels, so people would be counted "
    "twice; keep one level, as with --where {condition}"};
inline constexpr WarningKind kOneWithOther = {"one_with_other", "{one} with {other}"};
inline constexpr WarningKind kColumnHoldsPositionsToo = {"column_holds_positions_too",
                                                         "{column} holds some too"};
inline constexpr WarningKind kRowWithoutDegrees = {"row_without_degrees",
                                                   "{place} has none in degrees"};
inline constexpr WarningKind kPositionsNotRead = {
    "positions_not_read",
    "the positions in {column} were not read, as {flaw}; to use a column of positions, give it as "
    "both --lat and --lon, or as both --x and --y"};
inline constexpr WarningKind kTotalReadAsPsu = {
    "total_read_as_psu",
    "a row looks like the total of others, and was read as a PSU; if it is one, delete it or leave "
    "it out with --where"};
inline constexpr WarningKind kSumsLeftOut = {
    "sums_left_out",
    "rows that are sums of others were left out; if they are PSUs, give --keep-sums"};
inline constexpr WarningKind kDeleteSums = {
    "delete_sums", "delete them and any others like them, or leave them out with --where"};
inline constexpr WarningKind kKeepOneLevel = {"keep_one_level",
                                              "keep one level, as with --where {condition}"};
inline constexpr WarningKind kRowsAreSums = {"rows_are_sums",
                                             "rows are sums of others, so people would be counted "
                                             "twice; {cure}. If they are PSUs, give --keep-sums"};
inline constexpr WarningKind kInSecondFile = {"in_second_file", "in the second file, {notice}"};
inline constexpr WarningKind kJoinCodeTwice = {
    "join_code_twice", "a code has two rows in the second file; keep one with --where"};
inline constexpr WarningKind kJoinCodeLostZeros = {
    "join_code_lost_zeros", "one file's code has lost its leading zeros; save that column as text"};
inline constexpr WarningKind kSecondRowsUnused = {
    "second_rows_unused",
    "rows of the second file match none of the first, and are not in the frame"};
inline constexpr WarningKind kOneAndOther = {"one_and_other", "{one} and {other}"};
inline constexpr WarningKind kJoinCodeUnknown = {
    "join_code_unknown",
    "{column} is not among the second file's {second}; add it there, leave it out with --where, or "
    "name the two columns with --join-by"};
inline constexpr WarningKind kJoinedColumnRenamed = {
    "joined_column_renamed", "both files have {column}; the second's is named joined_{column}"};
inline constexpr WarningKind kLabColumn = {"lab_column", "{part} = {column}"};
inline constexpr WarningKind kLabColumns = {"lab_columns", "columns: {columns}"};
inline constexpr WarningKind kNotACount = {"not_a_count", "{column} is \"{text}\", not a count"};
inline constexpr WarningKind kNoSubject = {"no_subject", "it names no specimen and no person"};
inline constexpr WarningKind kResultTooLong = {"result_too_long",
                                               "its result takes over {most} bytes; shorten it"};
inline constexpr WarningKind kQuoted = {"quoted", "\"{text}\""};
inline constexpr WarningKind kCellAt = {"cell_at", "\"{text}\" ({place}, {column})"};
inline constexpr WarningKind kMissingCode = {
    "missing_code", "{column} is a code for a missing value; fill it in or remove the row"};
inline constexpr WarningKind kOlderAgesMissing = {"older_ages_missing",
                                                  "ages over {age} are missing"};
inline constexpr WarningKind kAgeMissing = {"age_missing", "age {age} is missing"};
inline constexpr WarningKind kAgesMissing = {"ages_missing", "ages {first} to {last} are missing"};
inline constexpr WarningKind kOfStratum = {"of_stratum", "stratum {stratum}"};
inline constexpr WarningKind kOfSex = {"of_sex",
                                       "sex {sex|female=female|male=male|unknown=unknown}"};
inline constexpr WarningKind kOfAge = {"of_age", "age {ages|unknown=unknown}"};
inline constexpr WarningKind kCensusGroup = {"census_group", "{parts|all}"};
inline constexpr WarningKind kGapInAges = {"gap_in_ages", "{missing}; add them between these rows"};
inline constexpr WarningKind kCensusTotalsLeftOut = {"census_totals_left_out",
                                                     "totals of other rows were left out"};
inline constexpr WarningKind kCensusGroupTwice = {
    "census_group_twice", "the group, or part of it, has come before; count each person once"};
inline constexpr WarningKind kAgesBecameDates = {
    "ages_became_dates",
    "a spreadsheet made dates of age bands such as 5-9 and 10-14; format those cells as text, and "
    "type the bands again"};
inline constexpr WarningKind kBadCensusSex = {
    "bad_census_sex", "the sex is not female or male; write one of those, or unknown"};
inline constexpr WarningKind kBadCensusAges = {
    "bad_census_ages", "the ages cannot be read; write them as 15-24, 65+ or unknown"};
inline constexpr WarningKind kOnlySomeAges = {
    "only_some_ages", "only ages {ages} are counted; if others were eligible, add them"};
inline constexpr WarningKind kSheetChosen = {"sheet_chosen", "the table is on sheet {sheet}"};
inline constexpr WarningKind kBlocksAsRows = {"blocks_as_rows",
                                              "each block of lines was read as one row"};
inline constexpr WarningKind kRejectedSubmissions = {
    "rejected_submissions", "rows whose submission a reviewer rejected were left out"};
inline constexpr WarningKind kRejectedRows = {"rejected_rows",
                                              "rows that a reviewer rejected were left out"};
inline constexpr WarningKind kUnknownReviewState = {
    "unknown_review_state",
    "rows with an unknown review state were kept; if it means rejected, leave them out with "
    "--where"};
inline constexpr WarningKind kReviewStateAbsent = {
    "review_state_absent",
    "the file does not say whether the submissions of this repeat group were rejected; export it "
    "without the rejected ones"};
inline constexpr WarningKind kHiddenRows = {
    "hidden_rows",
    "{count|hidden row} read like the rest; delete them, or choose rows with --where"};
inline constexpr WarningKind kUncalculatedColumn = {
    "uncalculated_column",
    "the formulas were never calculated, so {column} is blank or a placeholder; open the workbook "
    "in a spreadsheet, recalculate it and save it again"};
inline constexpr WarningKind kUncalculatedOutside = {
    "uncalculated_outside",
    "outside the table, there is no saved value for {count|formula}; open the workbook in a "
    "spreadsheet, recalculate it and save it again"};
inline constexpr WarningKind kIdLostZeros = {
    "id_lost_zeros", "the id has lost its leading zeros; save the column as text"};
inline constexpr WarningKind kIdNotInFrame = {
    "id_not_in_frame",
    "the id is not in the frame, or was filtered out of it; correct it, or remove the row"};
inline constexpr WarningKind kBadInitialMark = {"bad_initial_mark", "initial_sample is not 0 or 1"};
inline constexpr WarningKind kIdTwice = {"id_twice", "the id has come before"};
inline constexpr WarningKind kUnitOutOfTarget = {"unit_out_of_target",
                                                 "the unit has no people, or is ruled out"};
inline constexpr WarningKind kBadSizeDate = {"bad_size_date",
                                             "the date is not written as 2026-03-31"};
inline constexpr WarningKind kBadDomainSize = {"bad_domain_size",
                                               "the population is not a whole number above 0"};
inline constexpr WarningKind kDomainSizeTwice = {"domain_size_twice",
                                                 "the domain and date have come before"};
inline constexpr WarningKind kOneForOther = {"one_for_other", "{one} for {other}"};
inline constexpr WarningKind kBadRuledOutReason = {"bad_ruled_out_reason",
                                                   "give a reason, of up to {most} bytes"};
inline constexpr WarningKind kLinkColumnsGuessed = {
    "link_columns_guessed",
    "links were read from {first} to {second}; if that is wrong, name the two columns from and to"};
inline constexpr WarningKind kPopulationTableNote = {"population_table_note",
                                                     "in the population table, {notice}"};

}  // namespace caravan::messages
