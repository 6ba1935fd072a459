#include "server/survey/stop_weights.h"

#include "engine/estimation/cluster_estimators.h"
#include "engine/journal/cluster_route.h"

namespace caravan {

std::vector<double> StopWeights(const TeamState& team) {
  const Route& route = team.journal->route();
  const std::vector<TeamLeg>& legs = route.plan().legs;
  std::vector<double> weights;
  std::vector<uint64_t> initial(legs.size());
  const auto counts = [&](size_t i) {
    return route.visits()[i].stop.chance.reason == Reason::kInitial &&
           team.results.stops[i].counts() != nullptr;
  };
  for (size_t i = 0; i < route.visits().size(); ++i) {
    weights.push_back(1 / route.visits()[i].stop.chance.probability);
    initial[route.visits()[i].stop.leg] += counts(i) ? 1 : 0;
  }
  if (route.Clusters() == nullptr) return weights;

  const auto weight = [&](size_t leg, size_t size) {
    return initial[leg] == 0 ? 0 : 1 / MeetingChance(legs[leg].size(), initial[leg], size);
  };
  for (size_t i = 0; i < weights.size(); ++i)
    weights[i] = counts(i) ? weight(route.visits()[i].stop.leg, 1) : 0;
  for (size_t leg = 0; leg < legs.size(); ++leg) {
    for (const Network& network : route.Clusters()->expansion(leg).Networks()) {
      const double shared = weight(leg, network.units.size());
      for (const uint32_t unit : network.units)
        weights[*route.FindVisit(legs[leg].id(unit))] = shared;
    }
  }
  return weights;
}

}  // namespace caravan
