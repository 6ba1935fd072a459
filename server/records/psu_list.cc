#include "server/records/psu_list.h"

#include <set>

#include "engine/support/text.h"

namespace caravan {
namespace {

// `stop` is null unless it has ended.
bool IsPsuAmong(PsusShown shown, PsuStanding state, const StopResult* stop) {
  switch (shown) {
    case PsusShown::kSelected:
      return stop != nullptr || state == PsuStanding::kOpen;
    case PsusShown::kClosed:
      return state == PsuStanding::kClosed;
    case PsusShown::kOpen:
      return state == PsuStanding::kOpen;
    case PsusShown::kUnreachable:
      return state == PsuStanding::kUnreachable;
    case PsusShown::kWithCases:
      return state == PsuStanding::kClosed && stop->counts()->positive() > 0;
    case PsusShown::kCorrected:
      return stop != nullptr && stop->corrections > 0;
    case PsusShown::kAll:
      break;
  }
  return true;
}

// These also stand in a leg of the frozen plan, perhaps another team's.
std::set<absl::string_view> StopsOfLaterWaves(const std::vector<TeamState>& teams) {
  std::set<absl::string_view> ids;
  for (const TeamState& team : teams) {
    for (const TeamLeg& leg : team.journal->plan().legs) {
      for (size_t psu = 0; leg.wave > 0 && psu < leg.size(); ++psu) ids.insert(leg.id(psu));
    }
  }
  return ids;
}

}  // namespace

PsuRows ListPsus(const std::vector<TeamState>& teams, const ListRequest& request, PsusShown shown) {
  PsuRows list;
  const std::set<absl::string_view> later = StopsOfLaterWaves(teams);
  for (const TeamState& team : teams) {
    for (const TeamLeg& leg : team.journal->plan().legs) {
      for (size_t psu = 0; request.Wants(team) && psu < leg.size(); ++psu) {
        const absl::string_view id = leg.id(psu);
        if (!request.WantsPsu(id) || (leg.wave == 0 && later.contains(id))) continue;
        const PsuStanding state = StandingOfPsu(team, id);
        const StopResult* stop = EndedStop(team, id);
        if (!IsPsuAmong(shown, state, stop) ||
            !(request.search.IsIn(id) || request.search.IsIn(leg.name(psu))) ||
            !list.page.Takes(request))
          continue;
        list.rows.push_back({team.journal->team(),
                             std::string(id),
                             std::string(leg.name(psu)),
                             leg.population(psu),
                             state,
                             {},
                             {}});
        if (stop == nullptr) continue;
        list.rows.back().counts = ViewCounts(stop->counts());
        list.rows.back().ended = UtcText(stop->decision.event.unix_ms());
      }
    }
  }
  return list;
}

}  // namespace caravan
