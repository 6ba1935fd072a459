#include "engine/journal/field_checks.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "engine/journal/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {

absl::Status CheckCounts(const v1::Counts& counts) {
  const uint64_t examined = counts.examined();
  if (std::max({examined, counts.positive(), counts.pending(), counts.eligible()}) > kMaxPeople) {
    return Because("too_large", Invalid("a count is above ", Grouped(kMaxPeople), "; check it"));
  }
  if (examined == 0) {
    return Because("nobody_examined",
                   Invalid("nobody was examined; if the team could not work there, record the PSU "
                           "as unreachable"));
  }
  if (counts.positive() > examined) {
    return Because("positive_over_examined",
                   Invalid(counts.positive(), " positive is more than the ", examined,
                           " examined; check both counts"));
  }
  if (counts.positive() + counts.pending() > examined) {
    return Because("pending_over_examined",
                   Invalid(counts.positive(), " positive and ", counts.pending(),
                           " pending are more than the ", examined, " examined; check the counts"));
  }
  if (counts.has_eligible() && counts.eligible() < examined) {
    return Because("examined_over_eligible",
                   Invalid(examined, " examined is more than the ", counts.eligible(),
                           " eligible; check both counts"));
  }
  return absl::OkStatus();
}

absl::Status CheckNote(absl::string_view why) {
  if (absl::StripAsciiWhitespace(why).empty()) {
    return Because("no_reason", Invalid("the reason is empty; say why in a few words"));
  }
  if (why.size() > kMaxNoteBytes) {
    return Because("long_reason", Invalid("the reason takes ", why.size(), " bytes; shorten it to ",
                                          kMaxNoteBytes));
  }
  if (!IsUtf8(why)) return Invalid("the reason is not UTF-8 text; check the terminal's encoding");
  return absl::OkStatus();
}

absl::Status CheckPosition(const v1::Position& position) {
  if (std::fabs(position.latitude()) <= 90 && std::fabs(position.longitude()) <= 180 &&
      position.accuracy_m() >= 0 && std::isfinite(position.accuracy_m())) {
    return absl::OkStatus();
  }
  return Invalid("the position is not on the Earth; give latitude and longitude in degrees");
}

}  // namespace caravan
