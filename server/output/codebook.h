// What every exported column means.
#pragma once

#include <string>

#include "server/output/sheet.h"

namespace caravan {

ColumnMeaning MeaningOf(const std::string& column);
// The same, unless the sheet has its own.
ColumnMeaning MeaningIn(const Sheet& sheet, const std::string& column);

// `column`, `type` and `meaning`, for each column of `sheet`.
Sheet CodebookOf(const Sheet& sheet);

}  // namespace caravan
