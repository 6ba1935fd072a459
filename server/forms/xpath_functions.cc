#include "server/forms/xpath_functions.h"

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/forms/messages.h"

namespace caravan {

absl::Status CheckCall(absl::string_view function, size_t arguments) {
  struct Arity {
    size_t fewest, most;
    const char* names;
  };
  static constexpr Arity kFunctions[] = {
      {0, 0, " current false last now pi random today true "},
      {0, 1,
       " local-name name namespace-uri normalize-space number position string string-length uuid "},
      {0, SIZE_MAX, " concat "},
      {1, 1,
       " abs acos area asin atan base64-decode boolean boolean-from-string ceiling cos count "
       "count-non-empty count-selected date date-time decimal-date-time decimal-time exp exp10 "
       "floor instance int jr:itext log log10 not once sin sqrt sum tan "},
      {1, 2, " randomize round "},
      {1, SIZE_MAX, " distance join max min "},
      {2, 2,
       " atan2 coalesce contains ends-with format-date format-date-time geofence jr:choice-name "
       "pow regex selected selected-at starts-with substring-after substring-before "},
      {2, 3, " digest substr substring "},
      {2, SIZE_MAX, " checklist weighted-checklist "},
      {3, 3, " if translate "},
      {3, 7, " indexed-repeat "}};
  if (function == "pulldata") {
    return MakeError(messages::kXpathPulldata);
  }
  for (const Arity& arity : kFunctions) {
    if (!absl::StrContains(arity.names, absl::StrCat(" ", function, " "))) continue;
    if (arguments >= arity.fewest && arguments <= arity.most) return absl::OkStatus();
    return MakeError(messages::kXpathArguments, {{"function", function}, {"arguments", arguments}});
  }
  return MakeError(messages::kXpathFunction, {{"function", function}});
}

}  // namespace caravan
