// An estimate in words and tables, for a terminal.
#pragma once

#include <string>

#include "server/analysis/estimate_result.h"
#include "server/output/json_words.h"

namespace caravan {

std::string EstimateText(const EstimateResult& estimate);

// Per 100,000, or a dash.
std::string RateText(std::optional<double> share);
template <typename Row>
std::string LimitsText(const Row& row) {
  return RateText(row.lower) + " to " + RateText(row.upper);
}

}  // namespace caravan
