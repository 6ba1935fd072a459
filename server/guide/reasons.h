// Why guided planning recommends a size and a design, and what it warns of.
#pragma once

#include "engine/support/warning.h"

namespace caravan::reasons {

inline constexpr WarningKind kAssumed = {
    "guide_assumed",
    "the plan assumes {per_100k|,} cases per 100,000, a clustering k of "
    "{clustering|g}{beyond_known|"
    "true= beyond the known cases|false=}, and that {participation|%} of those invited take part"};
inline constexpr WarningKind kSizeForPrecision = {
    "guide_size_for_precision",
    "for 95% limits that reach {precision|%} of the prevalence either way, the sample size formula "
    "gives {psus|PSU}, within what the frame and the teams allow"};
inline constexpr WarningKind kSizeForFunds = {"guide_size_for_funds",
                                              "a budget of {funds|,} pays for {psus|PSU}"};
inline constexpr WarningKind kSizeRaised = {
    "guide_size_raised",
    "in simulation on this frame, that size reached only {precision|%}, so it was raised to "
    "{psus|PSU}"};
inline constexpr WarningKind kSpread = {
    "guide_spread",
    "a sample that is spread over the map leaves no region out by chance, and gains wherever "
    "neighbours are alike. In simulation its error was {error|g} times that of the WHO design"};
inline constexpr WarningKind kBalanced = {
    "guide_balanced",
    "a sample that is balanced on the known cases gains as far as they predict the true ones. In "
    "simulation, which takes them to predict well, its error was {error|g} times that of the WHO "
    "design"};
inline constexpr WarningKind kWhoIsBest = {
    "guide_who_is_best",
    "in simulation, the WHO design was clearly more precise than the other samples that are drawn "
    "all at once"};
inline constexpr WarningKind kNoPositions = {"guide_no_positions",
                                             "the frame has no positions, so the sample cannot be "
                                             "spread over the map, and the routes follow "
                                             "the order of the file"};
inline constexpr WarningKind kEstimateOnly = {
    "guide_estimate_only",
    "only the estimate matters, so the whole sample is drawn at the start. Designs that follow the "
    "cases are harder to run, and are seldom more precise"};
inline constexpr WarningKind kCannotAdapt = {
    "guide_cannot_adapt",
    "no design that follows the cases fits this survey. An adaptive route needs results before the "
    "team moves on. Waves need positions, results during field work, teams that stay in touch, and "
    "enough PSUs in each stratum"};
inline constexpr WarningKind kFindsMore = {
    "guide_finds_more",
    "finding cases matters. For as many people examined, this design found {yield|g} times the "
    "cases of the best sample drawn all at once, with {error|g} times its error"};
inline constexpr WarningKind kFindsFewMore = {
    "guide_finds_few_more",
    "it found only {yield|g} times as many cases for the people examined, too small a gain for a "
    "design that is harder to run"};
inline constexpr WarningKind kCostsPrecision = {
    "guide_costs_precision",
    "it found {yield|g} times as many cases for the people examined, but with {error|g} times "
    "the error, which is too high a price"};
inline constexpr WarningKind kFindsFewer = {
    "guide_finds_fewer", "it would pay too, but found fewer cases than the recommended design"};
inline constexpr WarningKind kExpected = {
    "guide_expected",
    "expect about {cases|,} cases, and 95% limits that reach about {precision|%} of the prevalence "
    "either way. Those limits held the true value in {coverage|%} of {surveys|,} simulated "
    "surveys"};

inline constexpr WarningKind kMissesPrecision = {
    "guide_misses_precision",
    "this plan is expected to reach {reached|%}, and not the {wanted|%} that you asked for. For "
    "more precision, invite more people in each PSU, or raise the size under the advanced options"};
inline constexpr WarningKind kWavesWait = {
    "guide_waves_wait",
    "the simulation takes each wave's results to be known before the next wave is drawn. If teams "
    "cannot wait for the laboratory, they will find fewer extra cases, but the estimate stays "
    "unbiased"};

}  // namespace caravan::reasons
