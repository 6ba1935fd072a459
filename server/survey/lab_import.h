// Matching a laboratory's rows to the survey, and recording those that change something.
#pragma once

#include <string>

#include "engine/support/json.h"
#include "server/intake/lab_file.h"
#include "server/survey/survey.h"

namespace caravan {

enum class LabMode { kPreview, kApply };

// One transaction. The same file again changes nothing. The JSON has `changes`, `unchanged`, and
// the rows that were not used: `unmatched`, `conflicting` and `unreadable`.
absl::StatusOr<Json> ImportResults(Survey& survey, absl::string_view actor, const LabFile& file,
                                   const std::string& source, LabMode mode);

}  // namespace caravan
