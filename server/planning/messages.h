// The errors of the options that every design shares.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBadWeights = {"bad_weights",
                                          "give --weights frame or listed, not \"{given}\""};
inline constexpr ErrorKind kBadMissing = {"bad_missing",
                                          "give --missing impute or negative, not \"{given}\""};
inline constexpr ErrorKind kBadEligibleShare = {
    "bad_eligible_share", "--eligible-share is a share above 0 and up to 1; write 55% as 0.55"};
inline constexpr ErrorKind kBadImputations = {"bad_imputations",
                                              "give --imputations from {least} to {most}"};
inline constexpr ErrorKind kBadTestAccuracy = {"bad_test_accuracy",
                                               "--sensitivity and --specificity are shares up to 1 "
                                               "that add up to more than 1; write 95% as 0.95"};
inline constexpr ErrorKind kLoneSensitivityOf = {
    "lone_sensitivity_of",
    "--sensitivity-of is the number of cases on whom --sensitivity was measured; give both"};
inline constexpr ErrorKind kLoneSpecificityOf = {
    "lone_specificity_of",
    "--specificity-of is the number of people on whom --specificity was measured; give both"};
inline constexpr ErrorKind kBadAgeBands = {"bad_age_bands",
                                           "give --age-bands as the first age of each band, "
                                           "rising, such as 15,25,45,65; \"{given}\" does not fit"};
inline constexpr ErrorKind kBadGrouping = {
    "bad_grouping", "--by takes {fields}, or two of them as A:B; not \"{given}\""};
inline constexpr ErrorKind kBadClustering = {
    "bad_clustering", "give --clustering from 0 to 100; surveys of tuberculosis find 0.3 to 1"};
inline constexpr ErrorKind kBadLimits = {"bad_limits", "give --limits as one of {choices}"};
inline constexpr ErrorKind kFloorLimitsNeedClustering = {
    "floor_limits_need_clustering",
    "--limits floor needs the k that you plan for; give --clustering"};
inline constexpr ErrorKind kUnknownRoute = {
    "unknown_route", "there is no route \"{given}\"; give given or shortest"};
inline constexpr ErrorKind kUnknownEstimator = {
    "unknown_estimator", "this design's estimators are {choices}, not \"{given}\""};
inline constexpr ErrorKind kBadTitle = {"bad_title",
                                        "give a --title of up to {most} bytes of UTF-8 text"};
inline constexpr ErrorKind kNoSize = {"no_size",
                                      "give --size, the number of PSUs to select: 1 or more"};
inline constexpr ErrorKind kBadShare = {
    "bad_share", "{option} is a share from 0 to 1, not {given|g}; write 500 per 100,000 as 0.005"};
inline constexpr ErrorKind kBadMinAge = {"bad_min_age", "give --min-age in years, up to {most}"};
inline constexpr ErrorKind kNeedsPositions = {
    "needs_positions",
    "{option} needs positions; name their columns with --lat and --lon, or --x and --y"};
inline constexpr ErrorKind kEmptySeed = {"empty_seed",
                                         "the seed is empty; leave --seed out for a random one"};
inline constexpr ErrorKind kNobodyInFrame = {
    "nobody_in_frame", "no PSU has any people, or all are ruled out; check --population"};
inline constexpr ErrorKind kOptionOfOtherDesign = {
    "option_of_other_design",
    "{option} is for --design {designs}{of_initial|true=; for acs only where it draws its initial "
    "sample|false=}"};
inline constexpr ErrorKind kBadChoice = {"bad_choice",
                                         "give {option} {choices|or}, not \"{given}\""};
inline constexpr ErrorKind kCensusLacksStratum = {
    "census_lacks_stratum",
    "the table is by stratum, and has nobody of the frame's stratum \"{stratum}\"; add its rows"};
inline constexpr ErrorKind kThresholdAsPercentage = {
    "threshold_as_percentage", "--threshold is a share, not a percentage; write 0.5% as 0.005"};
inline constexpr ErrorKind kTooManyLegs = {
    "too_many_legs", "a plan may have up to {most|,} legs; use fewer strata or teams"};
inline constexpr ErrorKind kBadStratumSize = {
    "bad_stratum_size", "in --stratum-sizes, \"{entry}\" needs a whole number of 1 or more"};
inline constexpr ErrorKind kStratumSizedTwice = {
    "stratum_sized_twice", "--stratum-sizes names \"{stratum}\" twice; keep one"};
inline constexpr ErrorKind kBadStratumSizes = {
    "bad_stratum_sizes", "give --stratum-sizes as NAME=SIZE,NAME=SIZE, with a size for each"};
inline constexpr ErrorKind kSizesNeedStrata = {
    "sizes_need_strata", "--stratum-sizes needs strata; name their column with --stratum"};
inline constexpr ErrorKind kAllocationGivenTwice = {"allocation_given_twice",
                                                    "give either --stratum-sizes or --allocation"};
inline constexpr ErrorKind kStratumWithoutSize = {
    "stratum_without_size", "--stratum-sizes has no size for \"{stratum}\"; add {stratum}=SIZE"};
inline constexpr ErrorKind kStratumTooSmall = {
    "stratum_too_small",
    "stratum \"{stratum}\" has only {psus|PSU}; lower its size in --stratum-sizes"};
inline constexpr ErrorKind kUnknownStratum = {
    "unknown_stratum", "the frame has no stratum \"{stratum}\"; take it out of --stratum-sizes"};
inline constexpr ErrorKind kSizeDiffersFromStrata = {
    "size_differs_from_strata",
    "--size is {size}, and --stratum-sizes add up to {sum}; leave --size out"};
inline constexpr ErrorKind kBudgetBelowSize = {
    "budget_below_size",
    "--budget {budget} is less than the initial sample of {size}; it counts all units visited"};
inline constexpr ErrorKind kCovariateNotRead = {
    "covariate_not_read", "the column \"{column}\" of --covariates was not read"};
inline constexpr ErrorKind kTooManyCovariates = {"too_many_covariates",
                                                 "give --covariates up to {most} columns"};
inline constexpr ErrorKind kHouseholdsWithTake = {
    "households_with_take",
    "where households are listed, people are reached through them; give --households in place of "
    "--take, --people or --precision"};
inline constexpr ErrorKind kBadSegments = {"bad_segments", "give --segments from 1 to {most}"};
inline constexpr ErrorKind kTooFewHouseholds = {
    "too_few_households",
    "give --households as {least} or more, which is two for each segment, or leave it out to take "
    "all"};
inline constexpr ErrorKind kBadMaxAge = {"bad_max_age",
                                         "give --max-age in years, from {least} to {most}"};
inline constexpr ErrorKind kBadCondition = {
    "bad_condition", "give --eligible-if as up to {most} bytes of UTF-8 text"};
inline constexpr ErrorKind kBadRecording = {"bad_recording",
                                            "give --record counts, people or households"};
inline constexpr ErrorKind kStagesNeedHouseholds = {
    "stages_need_households",
    "--segments, --households and --one-person are for --record households"};
inline constexpr ErrorKind kRecordingOfPersonUnits = {
    "recording_of_person_units", "each unit of this survey is one person; leave out --record"};
inline constexpr ErrorKind kRoadsNeedDegrees = {
    "roads_need_degrees",
    "a road map needs each PSU's latitude and longitude, which this frame lacks; name their "
    "columns "
    "with --lat and --lon, or leave out --roads"};
inline constexpr ErrorKind kNoRoadsInExtract = {
    "no_roads_in_extract",
    "the extract has no road that a car can use; give one with the area's roads and their points"};
inline constexpr ErrorKind kRoadsMissFrame = {
    "roads_miss_frame",
    "the extract does not cover the frame: {count|,} of the {psus|,} PSUs are over {km} km from "
    "its "
    "roads. Give an extract of the whole area, and check that latitude and longitude are not "
    "swapped"};
inline constexpr ErrorKind kTangledRoads = {
    "tangled_roads",
    "the extract's roads are too tangled to be those of a real map; download it again"};
inline constexpr ErrorKind kBadDaysPerPsu = {"bad_days_per_psu",
                                             "give --days-per-psu above 0 and up to {most}"};
inline constexpr ErrorKind kGpxNeedsDegrees = {
    "gpx_needs_degrees", "a GPX file needs latitudes and longitudes, which this frame lacks"};

}  // namespace caravan::messages
