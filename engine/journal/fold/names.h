// What teams and tablets are called. Their ids stay as they are in stores, commands and JSON.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/fold/team_journal.h"
#include "engine/support/json_fields.h"

namespace caravan {

// In these, `name` is empty unless the coordinator has given one. Each face words the default.
struct NamedTablet {
  std::string device, name;
  Word<kRoleNames> role;
  size_t number = 0;  // Among the team's tablets of that role, in the order of joining, from 1.
  CARAVAN_JSON_FIELDS(NamedTablet, device, name, role, number)
};

struct TeamNames {
  std::string team, name;
  std::vector<NamedTablet> tablets;
  CARAVAN_JSON_FIELDS(TeamNames, team, name, tablets)
};
TeamNames NamesOf(const TeamJournal& journal);

// The name that was given, or else such as "Team 1", with `word` in the reader's language.
std::string TeamName(const TeamJournal& journal, absl::string_view word = "Team");
std::string TeamName(const TeamNames& names, absl::string_view word = "Team");

// In English, such as "Team 1, lead tablet 2".
std::string TabletName(const TeamNames& names, const std::string& device);

}  // namespace caravan
