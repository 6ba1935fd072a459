// A workbook's numbers as text. A format matters only where it changes what the cell means.
#pragma once

#include <string>

#include "absl/strings/string_view.h"

namespace caravan {

struct CellFormat {
  size_t padded = 0;  // 5 for "00000": the way that a spreadsheet shows the code 01001.
  bool date = false;
};

// `code` is empty for a built-in format.
CellFormat FormatOf(int id, absl::string_view code);

// A date comes as 2026-03-31, without its time. Days count from 1904 in some workbooks from a Mac.
std::string CellText(double value, const CellFormat& format, bool from_1904);

}  // namespace caravan
