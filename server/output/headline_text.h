// The headline and its groups in words and tables, for a terminal.
#pragma once

#include <string>

#include "server/analysis/repeat_survey.h"
#include "server/output/json_words.h"

namespace caravan {

// "352.1 cases per 100,000", and its limits.
std::string PrevalenceText(const Headline& headline);
std::string PrevalenceLimitsText(const Headline& headline);
// Sentences: the total and whom it covers; then WHO's usual limits, where they differ.
std::string TotalText(const Headline& headline);

// A table's first row is its heading. One with nothing to show has no rows at all.
TextRows LadderRows(const Headline& headline);
TextRows ModelRows(const Headline& headline);
TextRows GroupRows(const std::vector<GroupRow>& groups);
TextRows ContrastRows(const std::vector<GroupRow>& groups);

// What a further outcome counts, and what became of missing answers.
std::string OutcomeText(const FurtherOutcome& outcome);

// "sex male", "age 15-24".
std::string GroupName(const std::string& by, const std::string& group);

std::string SurveyChangeText(const SurveyChange& change);

}  // namespace caravan
