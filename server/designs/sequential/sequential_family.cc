// PoSA and CPoSA (Mecatti et al. 2023).
#include "engine/estimation/sample_builders.h"
#include "engine/simulation/adaptive_trials.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/designs/design_totals.h"
#include "server/designs/designs.h"
#include "server/designs/hot_rules.h"
#include "server/designs/sequential/sequential_legs.h"
#include "server/designs/stop_sample.h"
#include "server/planning/frame_roads.h"

namespace caravan {
namespace {

constexpr WarningKind kFloorsIdle = {
    "floors_idle", "PoSA never lowers a probability, so the floors have no effect"};
constexpr WarningKind kNoFloor = {"no_floor",
                                  "with no floor a PSU's probability can fall to 0, so the "
                                  "estimates are biased; a --floor-share above 0 prevents that"};
constexpr WarningKind kLongRuns = {
    "long_runs",
    "the frame has over 50 times as many PSUs as the sample, so a run of forced stops can grow "
    "long. Consider --max-run 3, which adds no bias"};
constexpr WarningKind kHighFloor = {
    "high_floor",
    "--floor alone selects about {psus|,} PSUs, more than the size; consider a lower one"};
constexpr WarningKind kAssistedBelowZero = {
    "assisted_below_zero",
    "`assisted` is below 0, as an unbiased estimate can be when its first guess was far too high"};

void WarnOfBias(const v1::Plan& plan, Warnings& warnings) {
  if (IsCposa(plan.design()) && plan.floor() == 0 && plan.floor_share() == 0)
    warnings.push_back({&kNoFloor});
}

void AddToSample(const TeamState& team, const Assumptions& assumptions,
                 SequentialSampleBuilder& builder,
                 absl::FunctionRef<void(const Draw&)> after_each) {
  const TeamPlan& plan = team.journal->plan();
  team.journal->route().ForEachDraw([&](const Draw& draw) {
    const TeamLeg& leg = plan.legs[draw.stop.leg];
    const double population = leg.population(draw.stop.psu);
    const double known =
        leg.psus.known_cases().empty() ? 0 : leg.psus.known_cases(static_cast<int>(draw.stop.psu));
    const double size = GuessSize(population, known, plan.plan->people_per_known_case());
    if (draw.stop.psu == 0) builder.StartLeg();
    if (!draw.visit) {
      builder.Skip(population, size);
      return after_each(draw);
    }
    builder.Select(population, size, draw.stop.chance.probability, !draw.stop.chance.InformsGuess(),
                   ResultAt(team, *draw.visit, assumptions));
    after_each(draw);
  });
}

class SequentialDesigns final : public DesignFamily {
 public:
  Uptake UptakeOf(OptionGroup group, const PlanOptions& options) const override {
    if (group == OptionGroup::kBudget && IsCposa(DesignNamed(options.design))) return Uptake::kUsed;
    return group <= OptionGroup::kSequential ? Uptake::kUsed : Uptake::kRefused;
  }
  std::vector<EstimatorName> Estimators(const v1::Plan& /*plan*/) const override {
    return NamesOf(kSequentialEstimators);
  }
  absl::Status ChooseVariant(const PlanOptions& options, v1::Plan& plan) const override {
    if (options.budget && IsCposa(plan.design())) plan.set_design(v1::DESIGN_CPOSA_BUDGET);
    return absl::OkStatus();
  }

  absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                       PlanDraft& draft) const override {
    SequentialRule rule;
    rule.floor = options.floor.value_or(rule.floor);
    rule.floor_share = options.floor_share.value_or(rule.floor_share);
    RETURN_IF_ERROR(CheckRule(rule));
    v1::Plan& plan = draft.plan;
    if (options.max_run) plan.set_max_run(*options.max_run);
    if (IsCposa(plan.design())) {
      plan.set_floor(rule.floor);
      plan.set_floor_share(rule.floor_share);
    } else if (options.floor || options.floor_share) {
      draft.warnings.push_back({&kFloorsIdle});
    }
    RETURN_IF_ERROR(SetHotRule(frame, options, draft));
    WarnOfBias(plan, draft.warnings);
    return absl::OkStatus();
  }

  absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                         PlanDraft& draft) const override {
    const size_t psus = draft.order.rows.size();
    if (!options.max_run && !options.budget && psus > size_t{50} * options.size)
      draft.warnings.push_back({&kLongRuns});
    if (const double floored = draft.plan.floor() * static_cast<double>(psus);
        floored > options.size)
      draft.warnings.push_back({&kHighFloor, {{"psus", floored}}});
    return DraftSequentialLegs(frame, options, draft);
  }

  absl::StatusOr<DrawnRows> Draw(const Frame& /*frame*/, const PlanDraft& /*draft*/,
                                 Uniforms /*uniforms*/) const override {
    return DependsOnResults();
  }

  std::vector<double> StopWeights(const std::vector<TeamState>& /*teams*/,
                                  const TeamState& team) const override {
    std::vector<double> weights;
    for (const Visit& visit : team.journal->route().visits())
      weights.push_back(1 / visit.stop.chance.probability);
    return weights;
  }
  std::optional<FixedLayout> LayoutOfReached(
      const std::vector<TeamState>& /*teams*/) const override {
    return std::nullopt;
  }
  absl::StatusOr<SurveySample> SampleOf(const std::vector<TeamState>& teams,
                                        const EstimateOptions& /*options*/) const override {
    const v1::Plan& plan = teams.front().plan();
    const std::map<std::string, uint32_t> strata = NumberStrata(plan);
    SurveySample sample = StopsAsSample(teams);
    SequentialSampleBuilder builder(plan.expected_prevalence(), {});
    const SequentialSample& so_far = builder.sample();
    SampledStratum before;
    for (const TeamState& team : teams) {
      const size_t first_stop = so_far.selected.size();
      AddToSample(team, {}, builder, [&](const caravan::Draw& draw) {
        SampledStratum& stratum =
            sample.strata[strata.at(team.journal->plan().StratumOf(draw.stop.leg))];
        stratum.population +=
            so_far.population - std::exchange(before.population, so_far.population);
        stratum.guess += so_far.guess - std::exchange(before.guess, so_far.guess);
        if (!draw.visit) return;
        sample.psus[first_stop + *draw.visit].weight = 1 / draw.stop.chance.probability;
        sample.psus[first_stop + *draw.visit].guess = so_far.selected.back().guess;
      });
    }
    return sample;
  }
  StopColumns FurtherStopColumns(const TeamState& /*team*/) const override { return {}; }

  absl::Status CheckEstimateOptions(const v1::Plan& /*plan*/,
                                    const EstimateOptions& options) const override {
    return RefuseDomainSizes(options);
  }
  bool has_groups() const override { return true; }

  absl::StatusOr<DesignTotals> Totals(const std::vector<TeamState>& teams,
                                      const EstimateOptions& options,
                                      const Assumptions& assumptions,
                                      Warnings& warnings) const override {
    const v1::Plan& plan = teams.front().plan();
    WarnOfBias(plan, warnings);
    SequentialSampleBuilder builder(plan.expected_prevalence(), options.analysis.LimitsFor(plan));
    for (const TeamState& team : teams)
      AddToSample(team, assumptions, builder, [](const caravan::Draw&) {});
    const SequentialSample& sample = builder.sample();
    const SequentialEstimates all =
        sample.selected.empty() ? SequentialEstimates() : EstimateSequential(sample);
    const bool any =
        CautionOnSample(sample, all.top_three_share, all.unreachable_share, warnings) > 0;
    if (any && all.assisted.total < 0) warnings.push_back({&kAssistedBelowZero});
    DesignTotals totals;
    totals.whole.estimates = RowsOf(kSequentialEstimators, all, any);
    totals.whole.population = sample.population;
    totals.unreachable_share = any ? all.unreachable_share : 0;
    return totals;
  }

  void CompleteForSimulation(const Frame& /*frame*/, PlanOptions& /*options*/) const override {}

  absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& frame, const PlanOptions& options, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const override {
    RETURN_IF_ERROR(DraftSequentialLegs(frame, options, *draft));
    // The shortest route has put the units in another order.
    terrain.populations = draft->order.Of(frame.population);
    terrain.spots = draft->order.Spots(frame);
    if (options.roads) terrain.road_nodes = options.roads->rows.Of(draft->order.rows).nodes;
    return VisitsTrial(frame, std::move(terrain), *draft);
  }

  std::unique_ptr<Trial> VisitsTrial(const Frame& frame, Terrain terrain,
                                     const PlanDraft& draft) const override {
    const v1::Plan& plan = draft.plan;
    SequentialSetting setting = {{}, HotRules(frame, draft), {}, plan.expected_prevalence()};
    for (const LegDraft& leg : draft.legs)
      setting.legs.push_back(
          {leg.team, SequentialRuleOf(plan, leg.size, leg.summary), leg.probabilities});
    for (const size_t row : draft.order.rows) {
      setting.guess_sizes.push_back(
          GuessSize(frame.population[row], frame.known_cases.empty() ? 0 : frame.known_cases[row],
                    plan.people_per_known_case()));
    }
    return SequentialTrial(std::move(terrain), std::move(setting));
  }

  std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const override {
    const bool conditional = IsCposa(plan.design());
    std::string text = absl::StrCat(
        "PSUs were selected one at a time along a fixed route by ",
        conditional ? "conditional " : "", "Poisson sequential adaptive sampling (",
        conditional ? "CPoSA" : "PoSA",
        "; Mecatti et al., 2023), with initial probabilities proportional to population and ",
        conditional ? "a minimum" : "an initial expected", " sample of ", plan.size(), " PSUs, in ",
        Counted(plan.legs_size(), "independent leg"),
        plan.stratum_sizes_given() ? ", with each stratum's size set beforehand" : "", ". When ",
        HotRuleText(plan), ", the next PSU on the route was included with certainty",
        plan.has_max_run() ? absl::StrCat(", up to ", plan.max_run(), " times in a row") : "",
        ". ");
    if (plan.design() == v1::DESIGN_CPOSA_BUDGET) {
      absl::StrAppend(
          &text, "A budget of ", *BudgetOf(plan),
          " PSUs was shared among the legs. Forcing ended when it had used a leg's "
          "share beyond its minimum, and the last PSU that a leg could afford was "
          "drawn from all that remained, in proportion to their initial probabilities. ");
    }
    if (plan.floor_share() > 0)
      absl::StrAppend(&text, "No PSU's probability could fall below ", 100 * plan.floor_share(),
                      "% of its initial value. ");
    if (plan.floor() > 0)
      absl::StrAppend(&text, "Updated probabilities had a floor of ", plan.floor(), ". ");
    return absl::StrCat(
        text,
        "Each PSU was weighted by the inverse of its conditional probability at the time "
        "of its draw, and prevalence was estimated by ",
        PrimaryEstimator(plan).method, ", with a variance that covers both stages. ",
        UnreachableSentence(any_unreachable));
  }
  std::string BroughtInText(const Tally& tally) const override {
    return Grouped(static_cast<double>(tally.forced)) + " forced";
  }
};

}  // namespace

const DesignFamily& SequentialFamily() {
  static const SequentialDesigns kFamily;
  return kFamily;
}

}  // namespace caravan
