// What teams and tablets are called. Their ids stay as they are in stores, commands and JSON.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/fold/team_journal.h"
#include "engine/support/json_fields.h"

namespace caravan {

// A, B, C and so on, in the order of joining. It stands in the ids that the tablet offers.
std::string TabletLetter(const Member& member);

// In these, `name` is empty unless the coordinator has given one. Each face words the default.
struct NamedTablet {
  std::string device, name;
  Word<kRoleNames> role;
  size_t number = 0;  // Among the team's tablets of that role, in the order of joining, from 1.
  std::string letter;
  CARAVAN_JSON_FIELDS(NamedTablet, device, name, role, number, letter)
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

// In English, such as "Team 1, lead tablet 2" or "Team 1, helper tablet C".
std::string TabletName(const TeamNames& names, const std::string& device);

}  // namespace caravan
