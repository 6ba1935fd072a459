#include "server/planning/plan_summary.h"

#include "absl/strings/escaping.h"
#include "engine/journal/routes/team_plan.h"
#include "server/designs/waves/wave_plan.h"

namespace caravan {

FrameSummary SummariseFrame(const Frame& frame) {
  FrameSummary summary;
  summary.columns.assign(frame.columns.begin(), frame.columns.end());
  for (size_t row = 0; row < frame.size(); ++row) {
    summary.psus += frame.InTarget(row) ? 1 : 0;
    summary.population += frame.InTarget(row) ? frame.population[row] : 0;
    summary.ruled_out_psus += frame.IsRuledOut(row) ? 1 : 0;
  }
  summary.empty_psus = frame.size() - summary.psus - summary.ruled_out_psus;
  summary.warnings = frame.warnings;
  return summary;
}

DesignSummary SummariseDesign(const v1::Plan& plan) {
  DesignSummary summary;
  if (plan.recording() != v1::RECORDING_ANY) summary.recording.emplace(plan.recording());
  if (const v1::HouseholdPlan& stages = plan.households(); plan.has_households())
    summary.households = HouseholdSummary{stages.segments(), stages.take(), stages.one_person()};
  if (std::optional<EligibilityView> rule = ViewEligibility(plan))
    summary.eligibility = *std::move(rule);
  if (plan.has_roads()) summary.field_work = SummariseFieldWork(plan);
  if (plan.has_waves()) {
    summary.waves = WavesSummary{WaveTotals(plan), plan.waves().focus()};
  } else if (plan.has_route() && !plan.has_roads()) {
    summary.route =
        RouteSummary{plan.route().given(), plan.route().shortest(),
                     plan.route().given() - plan.route().shortest(),
                     plan.coordinates() == v1::COORDINATES_DEGREES ? "km" : "map units"};
  }
  if (!plan.ruled_out().empty()) summary.ruled_out.emplace();
  for (const v1::RuledOut& group : plan.ruled_out())
    summary.ruled_out->push_back({group.reason(), group.id().ends_size(), group.population()});
  if (plan.lock()) summary.lock = true;
  const v1::FixedSample& fixed = plan.fixed();
  if (fixed.has_spatial_balance()) summary.spatial_balance = fixed.spatial_balance();
  if (!fixed.balance().empty()) summary.balance.emplace();
  for (const v1::FixedSample::Balance& row : fixed.balance()) {
    summary.balance->push_back(
        {row.column(), row.total(), row.estimate(),
         row.total() == 0 ? std::nullopt : std::optional(row.estimate() / row.total() - 1)});
  }
  if (fixed.draws() > 0) {
    summary.gls = GlsSummary{fixed.draws(), fixed.people(), fixed.gamma(),
                             fixed.eta(),   fixed.map(),    fixed.lattice()};
  }
  return summary;
}

bool RecordsPeople(const v1::Plan& plan) {
  const v1::Analysis& analysis = plan.analysis();
  if (plan.recording() != v1::RECORDING_ANY) return plan.recording() != v1::RECORDING_COUNTS;
  return !plan.forms().empty() || plan.has_eligibility() || plan.clusters().people() ||
         plan.take() > 0 || plan.check_digit() || plan.has_min_age() || analysis.listed_weights() ||
         !analysis.age_bands().empty() || analysis.census().by_age() || analysis.census().by_sex();
}

PlanSummary SummarisePlan(const Frame& frame, const FrozenPlan& frozen) {
  const v1::Plan& plan = frozen.plan;
  PlanSummary summary;
  summary.frame = SummariseFrame(frame);
  summary.frame.warnings.insert(summary.frame.warnings.end(), frozen.warnings.begin(),
                                frozen.warnings.end());
  summary.design = DesignName(plan.design());
  summary.size = plan.size();
  summary.plan_hash = absl::BytesToHexString(PlanHash(frozen.parts[0]));
  summary.teams.assign(plan.teams().begin(), plan.teams().end());
  summary.drawn = SummariseDesign(plan);
  if (frozen.visits) summary.drawn.visits = *frozen.visits;
  if (frozen.visits && plan.has_roads())
    summary.drawn.field_work = SummariseFieldWork(plan, frozen.visits->mean);
  for (const v1::LegSummary& leg : plan.legs())
    summary.legs.push_back({leg.team(), leg.stratum(), leg.psus(), leg.population(), leg.size()});
  return summary;
}

}  // namespace caravan
