#include "server/intake/numbers.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

size_t TakeDigits(absl::string_view& text, std::string& plain) {
  size_t count = 0;
  while (count < text.size() && absl::ascii_isdigit(static_cast<unsigned char>(text[count])))
    ++count;
  plain.append(text.data(), count);
  text.remove_prefix(count);
  return count;
}

bool TakeGroupMark(absl::string_view& text, char decimal) {
  for (const char* mark :
       {decimal == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019", "\u066C"}) {
    if (absl::ConsumePrefix(&text, mark)) return true;
  }
  return false;
}

}  // namespace

std::optional<double> ParseNumber(absl::string_view text, char decimal) {
  std::string ascii;
  if (!IsAscii(text)) text = ascii = WithAsciiDigits(text);
  std::string plain;
  if (absl::ConsumePrefix(&text, "-") || absl::ConsumePrefix(&text, "\u2212")) {
    plain = "-";
  } else {
    absl::ConsumePrefix(&text, "+");
  }
  const bool may_group = !text.empty() && text[0] != '0';
  size_t digits = TakeDigits(text, plain);
  if (may_group && digits >= 1 && digits <= 3) {
    size_t group = 3;  // The last has three digits; in India, earlier ones have two.
    while ((group == 2 || group == 3) && TakeGroupMark(text, decimal))
      group = TakeDigits(text, plain);
    if (group != 3) return std::nullopt;
  }
  if (absl::ConsumePrefix(&text, absl::string_view(&decimal, 1)) ||
      absl::ConsumePrefix(&text, "\u066B")) {
    plain += '.';
    digits += TakeDigits(text, plain);
  }
  if (!text.empty() && (text[0] == 'e' || text[0] == 'E')) {
    plain.append(text.data(), text.size());
    text = "";
  }
  double value = 0;
  if (digits == 0 || !text.empty() || !absl::SimpleAtod(plain, &value) || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

absl::StatusOr<char> FindDecimalMark(const Table& table, std::span<const NumberColumn> columns,
                                     const ReadOptions& options) {
  if (!options.decimal.empty()) return options.decimal == "comma" ? ',' : '.';
  std::optional<Warning> doubtful;
  std::optional<Warning> needs_point;
  std::optional<Warning> needs_comma;
  for (const NumberColumn& numbers : columns) {
    for (size_t row = 0; row < table.rows(); ++row) {
      const absl::string_view text = table.cell(row, numbers.column);
      const size_t mark = text.find_first_of(".,");
      if (mark == absl::string_view::npos || table.typed(row, numbers.column)) continue;
      const bool point = ParseNumber(text, '.').has_value();
      const bool comma = ParseNumber(text, ',').has_value();
      if (!point && !comma) continue;
      std::optional<Warning>* kind = point ? &needs_point : &needs_comma;
      if (point && comma && !numbers.small) kind = &doubtful;
      if (point && comma && numbers.small && text[mark] == ',') kind = &needs_comma;
      if (!*kind) {
        *kind = Warning{&messages::kCellAt,
                        {{"text", std::string(text)},
                         {"place", table.PlaceOf(row, numbers.column).Phrase()},
                         {"column", table.header[numbers.column]}}};
      }
    }
  }
  if (needs_point && needs_comma) {
    return MakeError(messages::kMixedDecimalMarks,
                     {{"point", *needs_point}, {"comma", *needs_comma}});
  }
  if (needs_comma) return ',';
  if (needs_point || !doubtful) return '.';
  const char hint =
      columns[0].column < table.own_columns() ? table.decimal_hint : table.joined->decimal_hint;
  if (hint != 0) return hint;
  return MakeError(messages::kAmbiguousDecimalMark, {{"cell", *doubtful}});
}

}  // namespace caravan
