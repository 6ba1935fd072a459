// Numbers, times and users' text, as they are shown to people.
#pragma once

#include <cstdint>
#include <string>

#include "absl/strings/string_view.h"

namespace caravan {

bool IsUtf8(absl::string_view text);

// `text` with every control character but the line feed replaced, so it cannot drive a terminal.
std::string Printable(absl::string_view text);

// 1234567.8 as "1,234,567.8".
std::string Grouped(double value, int decimals = 0);

// "1 PSU", "2 PSUs".
std::string Counted(int64_t count, absl::string_view noun);

// Milliseconds since 1970 as "2026-01-31T08:00:00Z".
std::string UtcText(int64_t unix_ms);

// A length of time in its largest fitting unit: "3 days".
std::string DurationText(int64_t ms);

}  // namespace caravan
