#include "server/records/team_queries.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/ascii.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/text.h"
#include "server/field/messages.h"
#include "server/records/corrections.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

absl::Status CheckQuerySubject(const PsuPeople& psu, const v1::Query& query) {
  if (!query.household().empty() && psu.households.Find(query.household()) == nullptr) {
    return MakeError(messages::kHouseholdNotListed,
                     {{"household", query.household()}, {"psu", query.psu()}});
  }
  if (query.person().empty() ||
      std::any_of(psu.people.begin(), psu.people.end(),
                  [&](const Recorded& one) { return one.person.id() == query.person(); }))
    return absl::OkStatus();
  return MakeError(messages::kUnknownPersonInPsu,
                   {{"person", query.person()}, {"psu", query.psu()}});
}

absl::Status RecordQuery(Survey& survey, absl::string_view actor, TeamJournal& journal,
                         const v1::Query& query) {
  v1::Event event;
  event.set_author(std::string(actor));
  *event.mutable_query() = query;
  return survey.Record(journal, std::move(event));
}

}  // namespace

absl::Status SendQuery(Survey& survey, absl::string_view actor, const std::string& team,
                       const v1::Query& query) {
  const std::string& text = query.text();
  if (absl::StripAsciiWhitespace(text).empty()) return MakeError(messages::kEmptyQuery);
  if (text.size() > kMaxNoteBytes)
    return MakeError(messages::kLongQuery, {{"bytes", text.size()}, {"most", kMaxNoteBytes}});
  if (!query.psu().empty()) {
    const auto compose = [&](const TeamState& state,
                             v1::Event& event) -> absl::StatusOr<std::string> {
      RETURN_IF_ERROR(CheckQuerySubject(state.results.PeopleAt(query.psu()), query));
      *event.mutable_query() = query;
      return absl::StrCat(": ", text);
    };
    return RecordForPsu(survey, actor, "query", query.psu(), compose);
  }
  RETURN_IF_ERROR(CheckQuerySubject({}, query));
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
    RETURN_IF_ERROR(RecordQuery(survey, actor, *journal, query));
    return survey.Audit(actor, "query", absl::StrCat(team, ": ", text));
  });
}

absl::Status CloseQuery(Survey& survey, absl::string_view actor, const std::string& id,
                        const std::string& note) {
  if (!absl::StripAsciiWhitespace(note).empty()) RETURN_IF_ERROR(CheckNote(note));
  return survey.database().Write([&]() -> absl::Status {
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
      for (const TeamQuery& query : journal->membership().queries) {
        if (query.closed || ShortName(query.asked.id.hash()) != id) continue;
        v1::Query closing;
        closing.set_closes(query.asked.id.hash());
        closing.set_text(note);
        RETURN_IF_ERROR(survey.Audit(actor, "close query",
                                     absl::StrCat(team, ": ", query.asked.event.query().text(),
                                                  note.empty() ? "" : ": ", note)));
        return RecordQuery(survey, actor, *journal, closing);
      }
    }
    return MakeError(messages::kQueryNotOpen);
  });
}

absl::StatusOr<SentQueries> ListQueries(Survey& survey, const std::vector<TeamState>& teams) {
  SentQueries list;
  for (const TeamState& team : teams) {
    for (const TeamQuery& query : team.journal->membership().queries) {
      SentQuery sent = {team.journal->team(), {ViewQuery(query)}, {}, {}};
      if (const std::optional<v1::Event>& end = query.closed)
        sent.closed = {end->author(), UtcText(end->unix_ms()), end->query().text()};
      RETURN_IF_ERROR(survey.database().ForEach(
          "SELECT device, unix_ms, shown FROM deliveries WHERE query = ? ORDER BY unix_ms",
          {Blob{query.asked.id.hash()}}, [&](const SqlRow& row) {
            sent.deliveries.push_back(
                {ShortName(row.Bytes(0)), UtcText(row.Integer(1)), row.Integer(2) != 0});
            return absl::OkStatus();
          }));
      list.queries.push_back(std::move(sent));
    }
  }
  std::stable_sort(
      list.queries.begin(), list.queries.end(), [](const SentQuery& a, const SentQuery& b) {
        return std::tuple(!a.closed, a.asked.time) > std::tuple(!b.closed, b.asked.time);
      });
  return list;
}

}  // namespace caravan
