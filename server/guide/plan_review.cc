#include "server/guide/plan_review.h"

#include <algorithm>
#include <unordered_map>

#include "engine/journal/routes/designs.h"
#include "engine/journal/routes/team_plan.h"

namespace caravan {
namespace {

// A plan whose visits cannot be foreseen makes at least its size.
double VisitsToExpect(const FrozenPlan& trial) {
  const double size = trial.plan.size() - trial.plan.fixed().further_hits();
  return trial.visits ? trial.visits->mean.value_or(size) : size;
}

}  // namespace

PlanSummary SummariseUnfrozen(const Frame& frame, const FrozenPlan& trial) {
  PlanSummary plan = SummarisePlan(frame, trial);
  plan.plan_hash.reset();
  plan.drawn.spatial_balance.reset();
  plan.drawn.balance.reset();
  if (trial.plan.has_fixed()) plan.drawn.route.reset();
  return plan;
}

PlanReview ReviewPlan(const Frame& frame, const FrozenPlan& trial, const ReviewAssumptions& assumed,
                      const Language& language) {
  const v1::Plan& plan = trial.plan;
  PlanReview review;
  review.plan = SummariseUnfrozen(frame, trial);
  review.plan.drawn.route = SummariseDesign(plan).route;  // Another sample's is about as long.
  review.settings = DescribeSettings(plan, language);
  review.records_people = RecordsPeople(plan);
  review.territories_follow_draw = IsFixed(plan.design()) || IsWaves(plan.design());
  review.visits = VisitsToExpect(trial);
  review.territories.assign(frame.size(), -1);
  for (const std::string& team : plan.teams()) review.workloads.push_back({team});

  std::unordered_map<std::string, size_t> rows;
  for (size_t row = 0; row < frame.size(); ++row) rows.emplace(frame.id[row], row);
  const bool sampled_households = plan.households().take() > 0 || plan.households().one_person();
  const uint32_t take = plan.has_households() ? assumed.invited.value_or(0) : plan.take();
  double sizes = 0;
  double chances = 0;
  double invited = 0;
  for (int index = 0; index < plan.legs_size(); ++index) {
    const v1::LegSummary& summary = plan.legs(index);
    const auto team = static_cast<int32_t>(
        std::find(plan.teams().begin(), plan.teams().end(), summary.team()) - plan.teams().begin());
    TeamWorkload& workload = review.workloads[team];
    workload.psus += summary.psus();
    workload.population += summary.population();
    workload.visits += summary.size();
    sizes += summary.size();
    v1::Leg leg;
    leg.ParseFromString(trial.parts[index + 1]);
    for (int psu = 0; psu < leg.population_size(); ++psu) {
      const auto row = rows.find(std::string(TextAt(leg.id(), psu)));
      if (row != rows.end()) review.territories[row->second] = team;
      const double people = leg.population(psu);
      chances += leg.initial_probability(psu);
      invited +=
          leg.initial_probability(psu) * (take > 0 ? std::min<double>(take, people) : people);
    }
  }
  for (TeamWorkload& workload : review.workloads) workload.visits *= review.visits / sizes;
  if (sampled_households && take == 0) return review;
  const double examined = review.visits * invited / chances * assumed.participation;
  review.examined = examined;
  review.cost = assumed.costs.fixed + assumed.costs.per_psu * review.visits +
                assumed.costs.per_person * examined;
  return review;
}

}  // namespace caravan
