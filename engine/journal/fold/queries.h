// The coordinator's queries to a team, as both programs and both web apps show them.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/fold/membership.h"
#include "engine/support/json_fields.h"

namespace caravan {

struct QueryView {
  std::string query;  // Its id.
  std::string text, psu, household, person, author, time;
  CARAVAN_JSON_FIELDS(QueryView, query, text, psu, household, person, author, time)
};
QueryView ViewQuery(const TeamQuery& query);

std::vector<QueryView> OpenQueries(const Membership& membership);

// In English, on one line unless its own text has more.
std::string QueryText(const QueryView& query);

}  // namespace caravan
