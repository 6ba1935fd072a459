#include "server/designs/stop_sample.h"

#include "server/designs/designs.h"
#include "server/designs/household_weights.h"

namespace caravan {

std::map<std::string, uint32_t> NumberStrata(const v1::Plan& plan) {
  std::map<std::string, uint32_t> strata;
  for (const v1::LegSummary& leg : plan.legs()) strata.emplace(leg.stratum(), strata.size());
  return strata;
}

double FramePeople(const v1::Plan& plan) {
  double people = 0;
  for (const v1::LegSummary& leg : plan.legs()) people += leg.population();
  return people;
}

SurveySample StopsAsSample(const std::vector<TeamState>& teams) {
  const std::map<std::string, uint32_t> strata = NumberStrata(teams.front().plan());
  const std::string primary = PrimaryEstimator(teams.front().plan()).name;
  SurveySample sample;
  sample.strata.resize(strata.size());
  if (!primary.ends_with("ratio"))
    sample.form = primary == "assisted" ? EstimatorForm::kAssisted : EstimatorForm::kTotal;
  for (const TeamState& team : teams) {
    const TeamPlan& plan = team.journal->plan();
    for (size_t i = 0; i < team.results.stops.size(); ++i) {
      const Stop& stop = team.journal->route().visits()[i].stop;
      sample.psus.push_back(
          {strata.at(plan.StratumOf(stop.leg)), plan.legs[stop.leg].population(stop.psu)});
      const v1::Counts* counts = team.results.stops[i].counts();
      if (const auto households = HouseholdWeightsAt(team, i)) {
        sample.psus.back().listed = households->people;
        sample.psus.back().stages = households->stages;
      } else if (counts != nullptr && counts->eligible() > 0 && !team.plan().has_households()) {
        // Beside households, such a count would be of the sample and not of the PSU.
        sample.psus.back().listed = static_cast<double>(counts->eligible());
      }
    }
  }
  return sample;
}

}  // namespace caravan
