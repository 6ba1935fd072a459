#include "server/intake/cell_formats.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/time/civil_time.h"

namespace caravan {
namespace {

constexpr size_t kLongestFormat = 255;

// ECMA-376 part 1, 18.8.30: the Western, East Asian and Thai ones.
bool IsBuiltInDate(int id) {
  return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 74) || id == 77 || id == 81;
}

// Brackets hold a condition, or else a colour or a locale.
void ReadCondition(absl::string_view bracketed, CodePattern& pattern) {
  const size_t end = std::min(bracketed.find_first_not_of("<>="), bracketed.size());
  if (end > 0 && absl::SimpleAtod(bracketed.substr(end), &pattern.bound))
    pattern.comparison = std::string(bracketed.substr(0, end));
}

bool Applies(const CodePattern& pattern, double value) {
  if (pattern.comparison.empty()) return true;
  if (value == pattern.bound) return absl::StrContains(pattern.comparison, '=');
  return absl::StrContains(pattern.comparison, value < pattern.bound ? '<' : '>');
}

}  // namespace

CellFormat FormatOf(int id, absl::string_view code) {
  if (code.empty() || code.size() > kLongestFormat) return {IsBuiltInDate(id)};
  std::vector<CodePattern> patterns(1);
  bool quantity = false;  // It has decimals, thousands, a percentage, an exponent or a time.
  for (size_t i = 0; i < code.size(); ++i) {
    const char c = absl::ascii_tolower(code[i]);
    CodePattern& pattern = patterns.back();
    if (c == '"' || c == '[') {
      const size_t end = std::min(code.find(c == '[' ? ']' : c, i + 1), code.size());
      const absl::string_view inside = code.substr(i + 1, end - i - 1);
      if (c == '"') pattern.literals.back() += std::string(inside);
      if (c == '[') ReadCondition(inside, pattern);
      i = end;
    } else if (c == '\\' || c == '_' || c == '*') {  // The last two only pad the cell.
      if (++i < code.size() && c == '\\') pattern.literals.back() += code[i];
    } else if (c == 'd' || c == 'y') {
      return {true};
    } else if (c == ';') {
      patterns.emplace_back();
    } else if (const bool general = absl::StartsWithIgnoreCase(code.substr(i), "general");
               general || c == '0' || c == '#') {
      pattern.placeholders += general ? '0' : c;
      pattern.literals.emplace_back();
      i += general ? 6 : 0;
    } else if (absl::StrContains(".,%e?hms", c)) {
      quantity = true;
    } else {
      pattern.literals.back() += code[i];
    }
  }
  if (quantity) return {};
  return {false, std::move(patterns)};
}

std::optional<std::string> CodeText(double value, const CellFormat& format) {
  const auto pattern = std::find_if(format.patterns.begin(), format.patterns.end(),
                                    [&](const CodePattern& one) { return Applies(one, value); });
  if (pattern == format.patterns.end() || pattern->placeholders.empty() || value < 0 ||
      value > 1e15 || value != std::floor(value))
    return std::nullopt;
  const std::string plain = std::to_string(static_cast<int64_t>(value));
  std::string digits = plain;
  std::string text = pattern->literals.back();
  for (size_t i = pattern->placeholders.size(); i-- > 0;) {
    const size_t taken = i == 0 ? digits.size() : std::min<size_t>(digits.size(), 1);
    if (taken == 0 && pattern->placeholders[i] == '0') text.insert(0, "0");
    text.insert(0, pattern->literals[i] + digits.substr(digits.size() - taken));
    digits.resize(digits.size() - taken);
  }
  absl::StripAsciiWhitespace(&text);
  if (text == plain) return std::nullopt;
  return text;
}

std::string CellText(double value, const CellFormat& format, bool from_1904) {
  if (format.date && value >= 0 && value < 3e6) {
    const absl::CivilDay zero =
        from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
    // Excel counts a 29 February 1900, so the days before it are one later.
    const int early = !from_1904 && value >= 1 && value < 60 ? 1 : 0;
    return absl::FormatCivilTime(zero + static_cast<int64_t>(value) + early);
  }
  std::array<char, 64> digits = {};
  const bool plain = value == 0 || (std::fabs(value) > 1e-9 && std::fabs(value) < 1e21);
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value,
                        plain ? std::chars_format::fixed : std::chars_format::general)
              .ptr};
}

}  // namespace caravan
