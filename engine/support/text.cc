#include "engine/support/text.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/civil_time.h"
#include "engine/support/warning.h"

namespace caravan {

bool IsUtf8(absl::string_view text) {
  constexpr std::array<uint32_t, 4> kSmallest = {0, 0x80, 0x800, 0x10000};
  for (size_t i = 0; i < text.size();) {
    const auto lead = static_cast<uint8_t>(text[i++]);
    if (lead < 0x80) continue;
    if (lead < 0xC0 || lead > 0xF4) return false;
    const size_t more = lead >= 0xF0 ? 3 : (lead >= 0xE0 ? 2 : 1);
    uint32_t point = lead & (0x3FU >> more);
    for (size_t k = 0; k < more; ++k, ++i) {
      if (i >= text.size() || (static_cast<uint8_t>(text[i]) & 0xC0) != 0x80) return false;
      point = point << 6 | (static_cast<uint8_t>(text[i]) & 0x3FU);
    }
    const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    if (point < kSmallest[more] || point > 0x10FFFF || surrogate) return false;
  }
  return true;
}

std::string Printable(absl::string_view text) {
  std::string shown;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<uint8_t>(text[i]);
    const bool c1 = byte == 0xC2 && i + 1 < text.size() && static_cast<uint8_t>(text[i + 1]) < 0xA0;
    if (c1) ++i;
    shown += c1 || byte == 0x7F || (byte < 0x20 && byte != '\n') ? '?' : text[i];
  }
  return shown;
}

std::string Grouped(double value, int decimals) {
  std::string digits = absl::StrFormat("%.*f", decimals, std::fabs(value));
  const bool zero = digits.find_first_not_of("0.") == std::string::npos;
  for (size_t at = std::min(digits.find('.'), digits.size()); at > 3; at -= 3) {
    digits.insert(at - 3, ",");
  }
  return value < 0 && !zero ? "-" + digits : digits;
}

std::string Counted(int64_t count, absl::string_view noun) {
  return absl::StrCat(Grouped(static_cast<double>(count)), " ", noun, count == 1 ? "" : "s");
}

std::string UtcText(int64_t unix_ms) {
  return absl::FormatCivilTime(absl::CivilSecond(1970, 1, 1) + unix_ms / 1000) + "Z";
}

std::string DurationText(int64_t ms) { return FillPattern("{ms|duration}", {{"ms", ms}}); }

}  // namespace caravan
