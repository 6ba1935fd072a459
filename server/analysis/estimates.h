// The survey's result.
#pragma once

#include <optional>
#include <vector>

#include "server/analysis/analysis.h"
#include "server/intake/unit_lists.h"

namespace caravan {

struct EstimateOptions {
  AnalysisOptions analysis;
  // For adaptive cluster sampling:
  DomainSizes domain_sizes;
  uint64_t red_from = 5;     // Cases at the first test that make a domain red.
  uint64_t orange_from = 1;  // Cases in all that make it orange.
  bool with_groups = true;   // Else there is no `analysis`, no model, and only the group of all.
};

// Whether field work is over. Where each unit is a person, a pending result may yet reopen it.
bool IsComplete(const std::vector<TeamState>& teams, const Tally& tally);

absl::StatusOr<EstimateResult> EstimateSurvey(Survey& survey, const EstimateOptions& options = {});

// The same from teams that are folded already. It does not check their hashes.
absl::StatusOr<EstimateResult> EstimateTeams(Survey& survey, const std::vector<TeamState>& teams,
                                             const EstimateOptions& options);

// The same with no options, made once for all connections until the records change. `teams` are
// those of Survey::ReadTeams().
absl::StatusOr<EstimateResult> SharedEstimate(Survey& survey, const std::vector<TeamState>& teams);

SeriesPoint SeriesPointOf(const EstimateResult& estimate, int64_t cutoff_ms);

// As of each of those moments, by the writers' clocks. It is the last estimate, with all in
// `series`.
absl::StatusOr<EstimateResult> EstimateSeries(Survey& survey, const EstimateOptions& options,
                                              std::vector<int64_t> cutoffs_ms);

}  // namespace caravan
