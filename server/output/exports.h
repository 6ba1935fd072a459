#pragma once

#include <string>
#include <vector>

#include "server/analysis/analysis.h"
#include "server/output/answers_table.h"
#include "server/output/sheet.h"

namespace caravan {

struct TableOptions {
  AnalysisOptions analysis = {};
  bool replicates = false;  // Adds the headline's weights, and replicates of them.
  AnswersWanted answers = {};
};

// Hands `use` the table "draws", "psus", "households", "people", "results" or "answers", as of one
// moment and with its hashes checked.
absl::Status WithTable(Survey& survey, absl::string_view table, const TableOptions& options,
                       Warnings& warnings, absl::FunctionRef<absl::Status(const Sheet&)> use);

}  // namespace caravan
