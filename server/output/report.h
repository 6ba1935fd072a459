#pragma once

#include <string>

#include "server/survey/estimates.h"

namespace caravan {

// How every report begins, so that one can be told from any other file.
constexpr char kReportStart[] = "<!doctype html>\n<!-- Caravan report -->\n";

// One HTML page with no script, that loads nothing. It has no record of any one person.
absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& options);

}  // namespace caravan
