// The errors of a comparison of designs.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kNoDesigns = {"no_designs", "give --design, with one design or several"};
inline constexpr ErrorKind kBadHold = {"bad_hold", "give --hold psus or cost"};
inline constexpr ErrorKind kBadCost = {"bad_cost", "give each cost as a number of 0 or more"};
inline constexpr ErrorKind kHoldNeedsCost = {
    "hold_needs_cost", "--hold cost needs a cost that grows with the survey; give --cost-per-psu"};
inline constexpr ErrorKind kBadRouteDiscount = {"bad_route_discount",
                                                "--route-discount is a share; write 20% as 0.2"};
inline constexpr ErrorKind kEstimatorInNoDesign = {
    "estimator_in_no_design", "none of these designs has the estimator \"{estimator}\""};
inline constexpr ErrorKind kTruthGivenTwice = {
    "truth_given_twice",
    "--truths, --reach and --unrelated are for truths that are made up; leave out --truth or them"};
inline constexpr ErrorKind kNoTruth = {
    "no_truth",
    "give the cases to try the designs on: a column with --truth, or a guess with "
    "--expected-prevalence and --clustering, or --known-cases"};
inline constexpr ErrorKind kBadExpectedPrevalence = {
    "bad_expected_prevalence",
    "--expected-prevalence is a share above 0; write 500 per 100,000 as 0.005"};
inline constexpr ErrorKind kBadTruthClustering = {"bad_truth_clustering",
                                                  "give --clustering from 0 to 100"};
inline constexpr ErrorKind kPrevalenceGivesNoCase = {
    "prevalence_gives_no_case", "so low a prevalence gives no case in this frame; raise it"};
inline constexpr ErrorKind kNobodyToSimulate = {"nobody_to_simulate",
                                                "no PSU has any people; check --population"};
inline constexpr ErrorKind kTruthHasNoCase = {
    "truth_has_no_case",
    "{column} has no case, so there is nothing to find; choose another --truth"};
inline constexpr ErrorKind kWhoDesignUnfit = {"who_design_unfit",
                                              "the WHO design, whose size is --who-size: {fault}"};

inline constexpr WarningKind kBadTrueCases = {
    "bad_true_cases", "{column} is not a number of cases from 0 to the population; correct it"};
inline constexpr ErrorKind kHourlyCostNeedsRoads = {
    "hourly_cost_needs_roads", "--cost-per-hour needs driving times; give --roads"};

}  // namespace caravan::messages
