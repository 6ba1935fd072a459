// The survey's result. docs/reference.md describes the keys.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/estimation/sequential_estimators.h"
#include "engine/journal/fold/record_json.h"
#include "engine/journal/fold/record_views.h"
#include "engine/journal/households/household_progress.h"
#include "engine/support/json_fields.h"
#include "server/analysis/headline_result.h"

namespace caravan {

// With nothing to estimate from, every member is empty.
struct EstimateRow {
  std::optional<double> total, variance, prevalence, lower, upper;
  CARAVAN_JSON_FIELDS(EstimateRow, total, variance, prevalence, lower, upper)

  static EstimateRow Of(const Estimate& one) {
    return {one.total, one.variance, one.prevalence, one.limits.lower, one.limits.upper};
  }
};

// A design's own estimators, over the whole survey or one domain.
struct Estimates {
  Named<EstimateRow> estimates;
  double population = 0;  // That which they cover.
  // Adaptive cluster sampling, against a simple random sample with as many tests.
  Omittable<Named<std::optional<double>>> relative_precision;
  Omittable<std::optional<double>> simple_random_variance;
  CARAVAN_JSON_FIELDS(Estimates, estimates, population, relative_precision, simple_random_variance)
};

struct DomainResult {
  std::string domain, team;
  uint64_t units = 0, initial = 0, visited = 0, to_visit = 0, cases = 0;
  std::string zone;
  uint64_t contacts_outside = 0;
  std::vector<NetworkView> networks;
  Inline<Estimates> own;
  CARAVAN_JSON_FIELDS(DomainResult, domain, team, units, initial, visited, to_visit, cases, zone,
                      contacts_outside, networks, own)
};

struct ZoneRule {
  uint64_t red_from = 0, orange_from = 0;
  bool apply = false;  // Counts of cases make zones only where each unit is a person.
  CARAVAN_JSON_FIELDS(ZoneRule, red_from, orange_from, apply)
};

// What a design family works out. The members that may be absent are those of one family.
struct DesignTotals {
  Inline<Estimates> whole;
  Omittable<double> unreachable_share, paper_variance, one_way_share;
  Omittable<ZoneRule> zones;
  Omittable<std::vector<DomainResult>> domains;
  CARAVAN_JSON_FIELDS(DesignTotals, whole, unreachable_share, paper_variance, one_way_share, zones,
                      domains)
};

struct GroupEstimate {
  std::string group;
  double examined = 0, cases = 0, prevalence = 0, standard_error = 0, lower = 0, upper = 0;
  std::optional<double> design_effect;
  CARAVAN_JSON_FIELDS(GroupEstimate, group, examined, cases, prevalence, standard_error, lower,
                      upper, design_effect)
};

struct GroupAnalysis {
  bool post_stratified = false;
  double sensitivity = 1, specificity = 1;
  GroupEstimate overall, crude;
  std::vector<GroupEstimate> by_sex, by_age, by_stratum;
  CARAVAN_JSON_FIELDS(GroupAnalysis, post_stratified, sensitivity, specificity, overall, crude,
                      by_sex, by_age, by_stratum)
};

// From enumerated to confirmed, over the stops that are the sum of their people.
struct Funnel {
  uint64_t enumerated = 0, eligible = 0, invited = 0, took_part = 0, screened_positive = 0,
           tested = 0, pending = 0, not_collected = 0, confirmed = 0;
  Named<uint64_t> did_not_take_part;
  CARAVAN_JSON_FIELDS(Funnel, enumerated, eligible, invited, took_part, screened_positive, tested,
                      pending, not_collected, confirmed, did_not_take_part)
};

// The prevalence if none, some or all of the results that are not known are positive.
struct UnknownResults {
  uint64_t pending = 0, not_collected = 0;
  std::optional<double> likely, lowest, highest;
  CARAVAN_JSON_FIELDS(UnknownResults, pending, not_collected, likely, lowest, highest)
};

struct SeriesPoint {
  std::string as_of;
  bool complete = false;
  std::optional<HeadlineFigures> headline;
  Named<EstimateRow> estimates;
  double population = 0;
  uint64_t visited = 0, cases = 0;
  Omittable<std::vector<DomainResult>> domains;
  CARAVAN_JSON_FIELDS(SeriesPoint, as_of, complete, headline, estimates, population, visited, cases,
                      domains)
};

struct EstimateResult {
  std::string survey, design, plan_hash;
  bool complete = false;
  std::string primary, limits;
  std::optional<Headline> headline;  // Nothing until there is a result.
  std::vector<GroupRow> groups;      // The first is the headline.
  std::vector<FurtherOutcome> outcomes;
  Inline<DesignTotals> totals;
  Named<std::string> estimators;  // What each is, for a coordinator.
  double population_share = 0;
  Inline<Tally> tally;
  Omittable<UnknownResults> unknown_results;
  Omittable<GroupAnalysis> analysis;
  Omittable<Funnel> funnel;
  Omittable<HouseholdTally> households;  // Of the same stops.
  std::vector<std::string> case_definition;
  int64_t unsettled_results = 0;
  Warnings warnings;
  Omittable<std::string> as_of;
  Omittable<std::vector<SeriesPoint>> series;
  CARAVAN_JSON_FIELDS(EstimateResult, survey, design, plan_hash, complete, primary, limits,
                      headline, groups, outcomes, totals, estimators, population_share, tally,
                      unknown_results, analysis, funnel, households, case_definition,
                      unsettled_results, warnings, as_of, series)

  const EstimateRow& primary_estimate() const { return *totals.whole.estimates.Find(primary); }
};

}  // namespace caravan
