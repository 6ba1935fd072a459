#include "engine/journal/fold/queries.h"

#include "absl/strings/str_cat.h"
#include "engine/support/text.h"

namespace caravan {

QueryView ViewQuery(const TeamQuery& query) {
  const v1::Event& event = query.asked.event;
  const v1::Query& asked = event.query();
  return {ShortName(query.asked.id.hash()),
          asked.text(),
          asked.psu(),
          asked.household(),
          asked.person(),
          event.author(),
          UtcText(event.unix_ms())};
}

std::vector<QueryView> OpenQueries(const Membership& membership) {
  std::vector<QueryView> open;
  for (const TeamQuery& query : membership.queries) {
    if (!query.closed) open.push_back(ViewQuery(query));
  }
  return open;
}

std::string QueryText(const QueryView& query) {
  std::string text = absl::StrCat("Query from ", query.author);
  if (!query.psu.empty()) absl::StrAppend(&text, " about PSU ", query.psu);
  if (!query.household.empty()) absl::StrAppend(&text, ", household ", query.household);
  if (!query.person.empty()) absl::StrAppend(&text, ", person ", query.person);
  return absl::StrCat(text, ": ", query.text);
}

}  // namespace caravan
