// What every exported column means.
#pragma once

#include <string>

#include "server/output/sheet.h"

namespace caravan {

struct ColumnMeaning {
  bool text = true;
  const char* label = "";  // At most 80 characters, as Stata takes. Empty for an unknown column.
};
ColumnMeaning MeaningOf(const std::string& column);

// `column`, `type` and `meaning`, for each column of `sheet`.
Sheet CodebookOf(const Sheet& sheet);

}  // namespace caravan
