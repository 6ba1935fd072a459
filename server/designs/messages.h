// The errors of each design's options.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kDomainHasNoSize = {
    "domain_has_no_size",
    "the file of sizes has none for domain \"{domain}\" by that date; add one"};
inline constexpr ErrorKind kDomainSizeBelowVisits = {
    "domain_size_below_visits",
    "domain \"{domain}\" is given a size below its {visited} units visited"};
inline constexpr ErrorKind kNoNeighboursGiven = {
    "no_neighbours_given",
    "give --neighbours grid, nearest:K, border, reported, or a file of links"};
inline constexpr ErrorKind kPeopleWithPopulation = {
    "people_with_population",
    "with --units people each row is one person; remove the population column"};
inline constexpr ErrorKind kRetestNeedsPeople = {"retest_needs_people",
                                                 "--retest-days is for --units people"};
inline constexpr ErrorKind kPeopleWithHotRule = {
    "people_with_hot_rule", "a person is hot when positive; leave out --take and --min-cases"};
inline constexpr ErrorKind kBadInitialDesign = {
    "bad_initial_design",
    "give --initial as a design of a fixed size, such as srs, pareto or lpm, not \"{design}\""};
inline constexpr ErrorKind kInitialGivenTwice = {"initial_given_twice",
                                                 "give either --initial or --initial-sample"};
inline constexpr ErrorKind kSimulateReportedContacts = {
    "simulate_reported_contacts",
    "contacts that a team would report are not known here; give them as a file of links"};
inline constexpr ErrorKind kNeighboursNeedPositions = {
    "neighbours_need_positions",
    "--neighbours {neighbours} needs positions; name their columns, or give a file of links"};
inline constexpr ErrorKind kBorderNeedsPolygons = {
    "border_needs_polygons", "--neighbours border needs GeoJSON with a polygon for every PSU"};
inline constexpr ErrorKind kBadNeighbours = {
    "bad_neighbours",
    "give --neighbours grid, nearest:K with K from 1 to {most}, border, reported, or a file"};
inline constexpr ErrorKind kNothingCouldExpand = {
    "nothing_could_expand",
    "no two units are neighbours, so nothing could expand; try --neighbours nearest:4"};
inline constexpr ErrorKind kSizeDiffersFromInitial = {
    "size_differs_from_initial",
    "--size is {size}, and the initial sample has {initial} units; leave --size out"};
inline constexpr ErrorKind kBadInitialSize = {
    "bad_initial_size", "give --size from {least}, one for each domain, to {most}, all the units"};
inline constexpr ErrorKind kMoreTeamsThanDomains = {
    "more_teams_than_domains",
    "one team works a whole domain, and there are {domains}; lower --teams, or make domains with "
    "--stratum"};
inline constexpr ErrorKind kDomainWithoutInitial = {
    "domain_without_initial",
    "the initial sample has no unit in {domain}; add some, or leave it out of the frame"};
inline constexpr ErrorKind kDomainSizesNeedPeople = {
    "domain_sizes_need_people",
    "--domain-sizes is for adaptive cluster sampling over people, from --initial srs"};
inline constexpr ErrorKind kAcsNeedsInitial = {
    "acs_needs_initial", "give --design acs --initial {initial}, and --neighbours"};
inline constexpr ErrorKind kUnknownDesign = {
    "unknown_design", "there is no design \"{design}\"; give one of {designs}"};
inline constexpr ErrorKind kTooManyBalanced = {"too_many_balanced",
                                               "give --balance up to {most} columns"};
inline constexpr ErrorKind kBalanceNotRead = {"balance_not_read",
                                              "the column \"{column}\" of --balance was not read"};
inline constexpr ErrorKind kBadAllocation = {"bad_allocation",
                                             "give --allocation proportional or neyman"};
inline constexpr ErrorKind kMapNeedsGrid = {"map_needs_grid", "{fault}; use --map points"};
inline constexpr ErrorKind kBadMap = {"bad_map", "give --map polygons, grid or points"};
inline constexpr ErrorKind kMapNeedsPolygons = {
    "map_needs_polygons",
    "--map polygons needs GeoJSON with a polygon for every PSU; or use --map points"};
inline constexpr ErrorKind kPsuWithoutArea = {"psu_without_area",
                                              "the polygon of {psu} has no area; mend it in a GIS"};
inline constexpr ErrorKind kKnownOverExpected = {
    "known_over_expected",
    "more cases are known than --expected-prevalence allows; raise it, or give --gamma"};
inline constexpr ErrorKind kBadGamma = {"bad_gamma", "give --gamma from 0 to 1"};
inline constexpr ErrorKind kPsuNeverDrawn = {
    "psu_never_drawn",
    "PSU {psu} has no known case, so it could never be drawn; give a --gamma above 0"};
inline constexpr ErrorKind kPeopleGivenTwice = {
    "people_given_twice", "give only one of --people, --precision and --take"};
inline constexpr ErrorKind kBadPrecision = {
    "bad_precision", "--precision is a share of the prevalence; write 25% as 0.25"};
inline constexpr ErrorKind kPrecisionNeedsPrevalence = {
    "precision_needs_prevalence",
    "--precision needs a guess at the cases; give --expected-prevalence"};
inline constexpr ErrorKind kBadPeopleToTest = {
    "bad_people_to_test",
    "the people to test must be from {least}, one for each position, to 1,000,000,000"};
inline constexpr ErrorKind kBadEta = {"bad_eta", "give --eta from 0 to 1"};
inline constexpr ErrorKind kBadPositionCount = {
    "bad_position_count",
    "give --size, the number of positions, from {least}, one for each stratum, to {most|,}"};
inline constexpr ErrorKind kBadLattice = {"bad_lattice", "give --lattice from 2 to {most|,}"};
inline constexpr ErrorKind kLatticeTooCoarse = {
    "lattice_too_coarse",
    "a lattice of {lattice} points could miss a whole stratum in every draw; give --lattice "
    "{finer}, or use --map points"};
inline constexpr ErrorKind kLatticeMissedStratum = {
    "lattice_missed_stratum",
    "the lattice missed a whole stratum in every draw; raise --lattice, or use --map points"};
inline constexpr ErrorKind kHotRuleGivenTwice = {"hot_rule_given_twice",
                                                 "give either --threshold or --min-cases"};
inline constexpr ErrorKind kBadMinCases = {"bad_min_cases", "give --min-cases 1 or more"};
inline constexpr ErrorKind kDesignNotFixed = {
    "design_not_fixed",
    "give a --design of a fixed size, such as pareto or lpm; an adaptive design depends on what is "
    "found, so `plan` or `simulate` it"};

}  // namespace caravan::messages
