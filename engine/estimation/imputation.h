// Multiple imputation of missing results, as in WHO's Models 2 and 3 (Floyd et al. 2013).
//
// Every model is logistic, on sex, age band, stratum, the PSU's weight class and any further
// covariates. A set's cases in one PSU, sex, age band and screening result do not depend on how
// cells divide those people.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/estimation/survey_sample.h"

namespace caravan {

// An adaptive design takes more PSUs where cases are many, and gives them small weights. A model
// that knew nothing of that would carry their prevalence to the rest. So PSUs are classed by the
// weight of each participant, in steps of three times about the median. A self-weighting sample
// has one class.
void ClassifyByWeight(SurveySample& sample);

// A model needs both a positive and a negative result to learn from.
bool CanImpute(const SurveySample& sample);

// Model 3: each participant whose result is missing gets one. For the screened it comes from the
// screened who were tested, with the screening as a covariate; those who screened negative are no
// cases unless some such were tested. For the unscreened it comes from all other participants.
// Requires CanImpute().
std::vector<CompletedCases> ImputeResults(const SurveySample& sample, uint32_t sets, uint64_t seed);

// Model 2: the absent get a result too, from each set's participants. `sets` are those of
// ImputeResults(), or copies of ConfirmedCases().
std::vector<CompletedCases> ImputeAbsent(const SurveySample& sample,
                                         std::vector<CompletedCases> sets, uint64_t seed);

CompletedCases MeanCases(std::span<const CompletedCases> sets);

}  // namespace caravan
