#include "server/analysis/known_results.h"

#include <algorithm>

namespace caravan {
namespace {

// Of those who needed a test, the share who have its result.
double ShareTested(const PsuPeople& psu, double unknown) {
  const auto tested = static_cast<double>(
      std::count_if(psu.people.begin(), psu.people.end(), [](const Recorded& recorded) {
        return recorded.counts() &&
               (recorded.test() == v1::TEST_POSITIVE || recorded.test() == v1::TEST_NEGATIVE);
      }));
  return tested / (tested + unknown);
}

}  // namespace

std::optional<Observation> KnownAt(const TeamState& team, size_t stop, bool by_screening) {
  const StopResult& result = team.results.stops[stop];
  const v1::Close& close = result.decision.event.decision().close();
  const v1::Counts* counts = by_screening ? result.decision.counts() : result.counts();
  if (counts == nullptr) return std::nullopt;
  Observation known = {0, static_cast<double>(counts->examined()),
                       static_cast<double>(by_screening ? close.trigger() : counts->positive())};
  const auto unknown = static_cast<double>(counts->pending() + counts->not_collected());
  if (!by_screening && unknown > 0) {
    if (result.source == Source::kPeople) {
      known.examined *= ShareTested(team.results.PeopleAt(result.decision.psu()), unknown);
    } else {
      // Counts do not say how many tests came back negative, so the pending ones may be them all.
      known.examined = unknown > known.positive ? 0 : known.examined - unknown;
    }
  }
  if (known.examined <= 0) return std::nullopt;
  known.positive = std::min(known.positive, known.examined);
  return known;
}

std::vector<Observation> KnownResults(const std::vector<TeamState>& teams, const PlanFrame& frame,
                                      bool by_screening) {
  std::vector<Observation> results;
  for (const TeamState& team : teams) {
    const Route& route = team.journal->route();
    for (size_t i = 0; i < route.visits().size(); ++i) {
      std::optional<Observation> known = KnownAt(team, i, by_screening);
      if (!known) continue;
      known->unit = frame.UnitOf(route.plan(), route.visits()[i].stop);
      results.push_back(*known);
    }
  }
  std::sort(results.begin(), results.end(),
            [](const Observation& a, const Observation& b) { return a.unit < b.unit; });
  return results;
}

}  // namespace caravan
