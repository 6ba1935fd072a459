// The headline, its table of groups, and what a reader must be told of them.
#pragma once

#include "server/analysis/adjusted_survey.h"

namespace caravan {

// `result` has all but its headline and groups, which this adds, with their warnings.
void AddHeadline(const v1::Plan& plan, const AdjustedSurvey& survey, bool with_groups,
                 EstimateResult& result);

// Its parts. `all` is the estimate for everyone, before any correction for the test.
std::vector<GroupRow> GroupsOf(const AdjustedSurvey& survey, const PooledEstimate& all,
                               bool with_groups, Warnings& warnings);
std::vector<FurtherOutcome> OutcomesOf(const AdjustedSurvey& survey, Warnings& warnings);
void WarnOfHeadline(const v1::Plan& plan, const AdjustedSurvey& survey, const PooledEstimate& all,
                    const Headline& headline, Warnings& warnings);

}  // namespace caravan
