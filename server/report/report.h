// The survey's report: one HTML page with no script, that loads nothing. It has no record of any
// one person, so viewers may have it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "server/analysis/estimates.h"

namespace caravan {

struct ReportOptions {
  std::string language = "en";
  std::optional<uint64_t> hide_below = {};  // Counts of people from 1 to one less are hidden.
};

absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& analysis,
                                       const ReportOptions& options);

}  // namespace caravan
