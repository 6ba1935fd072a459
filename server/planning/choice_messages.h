// The choices of an analysis, each in a few words that fit into a sentence.
#pragma once

#include "engine/support/warning.h"

namespace caravan::messages {

inline constexpr WarningKind kChoiceOfWeights = {"choice_of_weights", "{weights} weights"};
inline constexpr WarningKind kChoiceOfShare = {"choice_of_share", "an eligible share of {share|g}"};
inline constexpr WarningKind kChoiceOfMissing = {
    "choice_of_missing",
    "{impute|true=imputing missing results|false=counting missing results as negative}"};
inline constexpr WarningKind kChoiceOfImputations = {"choice_of_imputations",
                                                     "{count} imputations"};
inline constexpr WarningKind kChoiceOfNoCensus = {"choice_of_no_census", "no post-stratification"};
inline constexpr WarningKind kChoiceOfCensus = {
    "choice_of_census",
    "post-stratification to a table of {people|,} people{divided|true= by |false=}{parts}"};
inline constexpr WarningKind kChoiceOfOtherCounts = {"choice_of_other_counts",
                                                     "{census}, with other counts"};
inline constexpr WarningKind kChoiceOfAccuracy = {"choice_of_accuracy", "a {what} of {share|g}"};
inline constexpr WarningKind kChoiceOfMeasuredAccuracy = {
    "choice_of_measured_accuracy", "{accuracy} (measured on {people|,} people)"};
inline constexpr WarningKind kChoiceOfNoCovariate = {"choice_of_no_covariate",
                                                     "no answer as a covariate"};
inline constexpr WarningKind kChoiceOfCovariates = {"choice_of_covariates",
                                                    "imputing also from {joined}"};
inline constexpr WarningKind kChoiceOfLimits = {"choice_of_limits", "{method} limits"};

}  // namespace caravan::messages
