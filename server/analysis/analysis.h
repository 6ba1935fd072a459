// What a prevalence survey reports beyond its total: groups, adjustments and the funnel.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/analysis/estimate_result.h"
#include "server/analysis/weighting.h"
#include "server/intake/population_table.h"
#include "server/planning/planning.h"

namespace caravan {

struct AnalysisOptions : AnalysisChoices {
  std::optional<LimitsMethod> limits = {};  // In place of the plan's.

  LimitsRule LimitsFor(const v1::Plan& plan) const {
    return {limits.value_or(LimitsRuleOf(plan).method), plan.clustering()};
  }
};

// Every reached stop of every team, in order.
struct WeightedSample {
  std::vector<WeightedPsu> psus;
  std::vector<std::string> strata;    // What WeightedPsu::stratum counts in.
  std::vector<double> factors;        // For each post-stratum; empty without a population table.
  std::optional<FixedLayout> layout;  // Of a design that was drawn beforehand.
  Warnings warnings;
};

// Fails if a participant of known age and sex fits no row of the population table.
absl::StatusOr<WeightedSample> WeighSurvey(const std::vector<TeamState>& teams,
                                           const AnalysisOptions& options,
                                           const Assumptions& assumptions);

// The groups of the confirmed cases alone, under frame weights. Requires a reached stop.
absl::StatusOr<GroupAnalysis> AnalyseGroups(const std::vector<TeamState>& teams,
                                            const AnalysisOptions& options);

// Nothing unless some stop is the sum of its people.
std::optional<Funnel> CountFunnel(const std::vector<TeamState>& teams);
// Over those stops. Requires a plan that lists households.
HouseholdTally CountHouseholds(const std::vector<TeamState>& teams);

}  // namespace caravan
