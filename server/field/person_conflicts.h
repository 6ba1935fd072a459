// People on whom tablets disagree, and how the coordinator settles each case.
#pragma once

#include <string>

#include "engine/journal/people/person_edits.h"
#include "engine/journal/people/person_view.h"
#include "server/store/survey.h"

namespace caravan {

struct DisputedPerson {
  Inline<PersonView> person;
  std::string team;
  CARAVAN_JSON_FIELDS(DisputedPerson, person, team)
};

struct ConflictList {
  std::vector<DisputedPerson> people;
  CARAVAN_JSON_FIELDS(ConflictList, people)
};
ConflictList ListConflicts(const std::vector<TeamState>& teams);

// Records the change in the server's chain, from where the team's tablets get it. One transaction.
absl::Status SettlePerson(Survey& survey, absl::string_view actor, const PersonChange& change,
                          const std::string& why, const char* audited_as = "settle");

}  // namespace caravan
