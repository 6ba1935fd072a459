#include "server/analysis/plan_frame.h"

#include <algorithm>

#include "server/designs/stop_sample.h"

namespace caravan {

PlanFrame::PlanFrame(const std::vector<TeamState>& teams)
    : plan_(teams.front().plan()), first_units_(plan_.legs_size()) {
  uint32_t number = 0;
  for (const v1::LegSummary& leg : plan_.legs())
    first_numbers_.push_back(std::exchange(number, number + leg.psus()));
  const std::map<std::string, uint32_t> strata = NumberStrata(plan_);
  std::map<std::pair<uint32_t, uint32_t>, const TeamLeg*> legs;  // By stratum and index.
  for (const TeamState& team : teams) {
    for (const TeamLeg& leg : team.journal->frozen_plan()->legs)
      legs[{strata.at(plan_.legs(static_cast<int>(leg.index)).stratum()), leg.index}] = &leg;
  }
  psus_.reserve(number);
  stratum_lengths_.resize(strata.size());
  for (const auto& [key, leg] : legs) {
    first_units_[leg->index] = static_cast<uint32_t>(psus_.size());
    stratum_lengths_[key.first] += static_cast<uint32_t>(leg->size());
    for (uint32_t index = 0; index < leg->size(); ++index) psus_.push_back({leg, index});
  }
}

uint32_t PlanFrame::UnitOf(const TeamPlan& plan, const Stop& stop) const {
  const TeamLeg& leg = plan.legs[stop.leg];
  if (leg.wave == 0) return first_units_[leg.index] + static_cast<uint32_t>(stop.psu);
  const uint32_t number = leg.drawn(stop.psu)->frame_number();
  const auto home = std::upper_bound(first_numbers_.begin(), first_numbers_.end(), number) - 1;
  return first_units_[home - first_numbers_.begin()] + number - *home;
}

ModelFrame PlanFrame::Model() const {
  const auto column = [this](auto value) {
    std::vector<decltype(value(*psus_[0].leg, 0))> values;
    values.reserve(psus_.size());
    for (const Psu& psu : psus_) values.push_back(value(*psu.leg, static_cast<int>(psu.index)));
    return values;
  };
  const bool degrees = plan_.coordinates() == v1::COORDINATES_DEGREES;
  ModelFrame model(
      column([](const TeamLeg& leg, int i) { return leg.population(i); }),
      column([degrees](const TeamLeg& leg, int i) { return SpotAt(leg.x(i), leg.y(i), degrees); }));
  if (plan_.people_per_known_case() > 0)
    model.AddKnownCases(column([](const TeamLeg& leg, int i) { return leg.psus.known_cases(i); }));
  const int count = plan_.covariates_size();
  for (int c = 0; c < count; ++c) {
    model.AddColumn(
        column([=](const TeamLeg& leg, int i) { return leg.psus.covariates(i * count + c); }));
  }
  return model;
}

std::vector<std::string> CovariateNames(const v1::Plan& plan) {
  std::vector<std::string> names = {"population"};
  if (plan.people_per_known_case() > 0) names.emplace_back("known cases");
  names.insert(names.end(), plan.covariates().begin(), plan.covariates().end());
  return names;
}

}  // namespace caravan
