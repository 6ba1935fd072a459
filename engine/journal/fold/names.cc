#include "engine/journal/fold/names.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace caravan {

TeamNames NamesOf(const TeamJournal& journal) {
  const Membership& membership = journal.membership();
  const auto given = [&](const std::string& key) {
    const auto found = membership.names.find(key);
    return found == membership.names.end() ? "" : found->second;
  };
  TeamNames names = {journal.team(), given(""), {}};
  for (const Member& member : membership.members) {
    const v1::Role role = member.enrolment.role();
    size_t number = 0;
    for (const Member& other : membership.members)
      number += other.enrolment.role() == role && other.number <= member.number ? 1 : 0;
    names.tablets.push_back({ShortName(member.key()), given(member.key()), role, number});
  }
  return names;
}

std::string TeamName(const TeamJournal& journal, absl::string_view word) {
  return TeamName(NamesOf(journal), word);
}

std::string TeamName(const TeamNames& names, absl::string_view word) {
  if (!names.name.empty()) return names.name;
  absl::string_view number = names.team;
  return absl::ConsumePrefix(&number, "team-") ? absl::StrCat(word, " ", number) : names.team;
}

std::string TabletName(const TeamNames& names, const std::string& device) {
  for (const NamedTablet& tablet : names.tablets) {
    if (tablet.device != device) continue;
    return absl::StrCat(TeamName(names), ", ",
                        tablet.name.empty()
                            ? absl::StrCat(tablet.role.text(), " tablet ", tablet.number)
                            : tablet.name);
  }
  return absl::StrCat(TeamName(names), ", an unknown tablet");
}

}  // namespace caravan
