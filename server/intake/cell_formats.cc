#include "server/intake/cell_formats.h"

#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/time/civil_time.h"

namespace caravan {

CellFormat FormatOf(int id, absl::string_view code) {
  if (code.empty()) return {0, (id >= 14 && id <= 17) || id == 22};
  if (code.size() <= 40 && code.find_first_not_of('0') == absl::string_view::npos)
    return {code.size(), false};
  char closer = 0;  // Text in quotation marks or brackets, or after a backslash, is only shown.
  for (size_t i = 0; i < code.size(); ++i) {
    const char c = absl::ascii_tolower(code[i]);
    if (closer != 0) {
      closer = c == closer ? '\0' : closer;
    } else if (c == '"' || c == '[') {
      closer = c == '[' ? ']' : c;
    } else if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == 'd' || c == 'y') {
      return {0, true};
    }
  }
  return {};
}

std::string CellText(double value, const CellFormat& format, bool from_1904) {
  if (format.date && value >= 0 && value < 3e6) {
    const absl::CivilDay zero =
        from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
    return absl::FormatCivilTime(zero + static_cast<int64_t>(value));
  }
  std::array<char, 64> digits = {};
  const bool plain = value == 0 || (std::fabs(value) > 1e-9 && std::fabs(value) < 1e21);
  std::string text(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), value,
                                 plain ? std::chars_format::fixed : std::chars_format::general)
                       .ptr);
  if (value >= 0 && value == std::floor(value) && text.size() < format.padded)
    text.insert(0, format.padded - text.size(), '0');
  return text;
}

}  // namespace caravan
