#include "server/records/list_request.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "server/intake/text_folding.h"

namespace caravan {

TextSearch::TextSearch(absl::string_view wanted) : wanted_(FoldText(wanted)) {}

bool TextSearch::IsIn(absl::string_view text) const {
  if (wanted_.empty()) return true;
  // Nearly every id is plain ASCII, and needs no folded copy.
  if (std::any_of(text.begin(), text.end(), [](char c) { return c == ' ' || (c & 0x80) != 0; }))
    return absl::StrContains(FoldText(text), wanted_);
  return std::search(text.begin(), text.end(), wanted_.begin(), wanted_.end(), [](char a, char b) {
           return absl::ascii_tolower(static_cast<unsigned char>(a)) == b;
         }) != text.end();
}

}  // namespace caravan
