// Sending a query to a team, seeing that it has arrived, and closing it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/journal/fold/queries.h"
#include "server/store/survey.h"

namespace caravan {

// It goes to the team of the query's PSU, and to `team` if it names no PSU.
absl::Status SendQuery(Survey& survey, absl::string_view actor, const std::string& team,
                       const v1::Query& query);
// `note` may be empty.
absl::Status CloseQuery(Survey& survey, absl::string_view actor, const std::string& id,
                        const std::string& note);

struct QueryDelivery {
  std::string device, time;
  bool shown = false;  // False where that tablet is too old to show a query.
  CARAVAN_JSON_FIELDS(QueryDelivery, device, time, shown)
};

struct QueryClosing {
  std::string author, time, note;
  CARAVAN_JSON_FIELDS(QueryClosing, author, time, note)
};

struct SentQuery {
  std::string team;
  Inline<QueryView> asked;
  std::vector<QueryDelivery> deliveries;  // To the tablets that have confirmed it at a sync.
  std::optional<QueryClosing> closed;
  CARAVAN_JSON_FIELDS(SentQuery, team, asked, deliveries, closed)
};

struct SentQueries {
  std::vector<SentQuery> queries;  // The open ones first, and then the latest first.
  CARAVAN_JSON_FIELDS(SentQueries, queries)
};
absl::StatusOr<SentQueries> ListQueries(Survey& survey, const std::vector<TeamState>& teams);

}  // namespace caravan
