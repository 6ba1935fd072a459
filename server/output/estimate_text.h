// An estimate in words and tables, for a terminal and for the report.
#pragma once

#include <string>

#include "server/analysis/estimate_result.h"
#include "server/output/json_words.h"

namespace caravan {

std::string EstimateText(const EstimateResult& estimate);

// Its parts. A table's first row is its heading.
std::string FinalityText(const EstimateResult& estimate);
std::string FieldWorkText(const EstimateResult& estimate);
constexpr const char* kEstimatorsCaption =
    "The design’s own estimators, on confirmed cases and the frame’s populations";
TextRows EstimatorRows(const EstimateResult& estimate);
TextRows FunnelRows(const Funnel& funnel);
TextRows HouseholdRows(const HouseholdTally& households);
TextRows DomainRows(const EstimateResult& estimate);
std::string DomainKeyText(const EstimateResult& estimate);

// Per 100,000, or a dash.
std::string RateText(std::optional<double> share);
template <typename Row>
std::string LimitsText(const Row& row) {
  return RateText(row.lower) + " to " + RateText(row.upper);
}

}  // namespace caravan
