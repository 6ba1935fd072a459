#include "server/planning/planning.h"

#include <algorithm>
#include <numeric>

#include "engine/journal/routes/team_plan.h"
#include "engine/support/status.h"
#include "server/maps/boundaries.h"
#include "server/planning/expected_visits.h"
#include "server/planning/messages.h"
#include "server/planning/plan_draft.h"

namespace caravan {
namespace {

constexpr size_t kMaxLegs = 20'000;

void AddLeg(const Frame& frame, LegDraft draft, FrozenPlan& frozen) {
  v1::Leg& leg = draft.leg;
  for (size_t i = 0; i < draft.rows.size(); ++i) {
    const size_t row = draft.rows[i];
    const LegDraft::Part* part = draft.parts.contains(i) ? &draft.parts[i] : nullptr;
    AppendText(leg.mutable_id(), part == nullptr ? frame.id[row] : part->id);
    if (!frame.name.empty()) AppendText(leg.mutable_name(), frame.name[row]);
    const double share = part == nullptr ? 1 : part->share;
    leg.add_population(frame.population[row] * share);
    leg.add_initial_probability(draft.probabilities[i]);
    if (!frame.x.empty()) leg.add_x(part == nullptr ? frame.x[row] : part->at[0]);
    if (!frame.y.empty()) leg.add_y(part == nullptr ? frame.y[row] : part->at[1]);
    if (frozen.plan.has_threshold_column()) leg.add_threshold(frame.threshold[row]);
    if (frozen.plan.people_per_known_case() > 0)
      leg.add_known_cases(frame.known_cases[row] * share);
    if (!frame.district.empty()) AppendText(leg.mutable_district(), frame.district[row]);
    for (const std::string& column : frozen.plan.covariates())
      leg.add_covariates(frame.numbers.at(column)[row]);
  }
  frozen.boundaries.push_back(LegBoundaries(frame, draft.rows, leg));
  const std::string& encoded = frozen.parts.emplace_back(leg.SerializeAsString());
  v1::LegSummary& summary = *frozen.plan.add_legs() = draft.summary;
  summary.set_team(frozen.plan.teams(static_cast<int>(draft.team)));
  if (!frame.stratum.empty()) summary.set_stratum(frame.stratum[draft.rows[0]]);
  summary.set_size(draft.size);
  summary.set_psus(static_cast<uint32_t>(draft.rows.size()));
  summary.set_population(std::accumulate(leg.population().begin(), leg.population().end(), 0.0));
  summary.set_hash(LegHash(encoded));
  summary.set_length(encoded.size());
}

void AddLeftOut(const Frame& frame, v1::Plan& plan) {
  std::map<absl::string_view, v1::RuledOut*> reasons;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (!frame.IsRuledOut(row)) {
      plan.set_empty_psus(plan.empty_psus() + (frame.population[row] == 0 ? 1 : 0));
      continue;
    }
    v1::RuledOut*& group = reasons[frame.ruled_out[row]];
    if (group == nullptr) (group = plan.add_ruled_out())->set_reason(frame.ruled_out[row]);
    AppendText(group->mutable_id(), frame.id[row]);
    group->set_population(group->population() + frame.population[row]);
  }
}

}  // namespace

LimitsRule LimitsRuleOf(const v1::Plan& plan) {
  return {LimitsNamed(plan.limits()).value_or(LimitsMethod::kLogit), plan.clustering()};
}

std::optional<uint32_t> BudgetOf(const v1::Plan& plan) {
  if (plan.legs().empty() || !plan.legs(0).has_max_added()) return std::nullopt;
  uint32_t budget = 0;
  for (const v1::LegSummary& leg : plan.legs()) budget += leg.size() + leg.max_added();
  return budget;
}

absl::StatusOr<FrozenPlan> FreezePlan(const Frame& frame, const PlanOptions& options) {
  ASSIGN_OR_RETURN(PlanDraft draft, DraftPlan(frame, options));
  if (draft.legs.size() > kMaxLegs) {
    return MakeError(messages::kTooManyLegs, {{"most", kMaxLegs}});
  }
  const std::optional<ExpectedVisits> visits =
      options.foresee_visits ? ForeseeVisits(frame, options, draft) : std::nullopt;
  FrozenPlan frozen = {
      std::move(draft.plan), {""}, options.seed, std::move(draft.warnings), visits};
  v1::Plan& plan = frozen.plan;
  plan.set_coordinates(frame.coordinates);
  plan.set_seed_hash(SeedHash(options.seed));
  AddLeftOut(frame, plan);
  for (uint32_t team = 1; team <= options.teams; ++team)
    plan.add_teams(absl::StrCat("team-", team));
  for (LegDraft& leg : draft.legs) AddLeg(frame, std::move(leg), frozen);
  frozen.parts[0] = plan.SerializeAsString();
  return frozen;
}

}  // namespace caravan
