// Waves. The plan draws the first, and next_wave.h each later one.
#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/simulation/wave_trial.h"
#include "server/analysis/plan_frame.h"
#include "server/designs/design_totals.h"
#include "server/designs/designs.h"
#include "server/designs/fixed/drawn_family.h"
#include "server/designs/fixed/sample_legs.h"
#include "server/designs/hot_rules.h"
#include "server/designs/stop_sample.h"
#include "server/designs/waves/wave_plan.h"
#include "server/designs/waves/wave_status.h"

namespace caravan {
namespace {

constexpr WarningKind kWavesThresholdIdle = {
    "waves_threshold_idle", "waves follow a model of all results, so the threshold has no effect"};
constexpr WarningKind kWavesSoFar = {
    "waves_so_far",
    "this estimate is for the whole frame, from {finished} of the {planned} planned waves. It is "
    "unbiased if the survey stops for a reason other than its results. Stopping because the "
    "estimate looks high, low or precise enough can bias it, and make its limits too narrow"};
constexpr WarningKind kWaveUnfinished = {
    "wave_unfinished",
    "the estimate leaves out {count|stop} until wave {wave} is finished. Each stop of that wave "
    "must be closed, or recorded as unreachable"};

class WaveDesigns final : public DrawnFamily {
 public:
  Uptake UptakeOf(OptionGroup group, const PlanOptions& /*options*/) const override {
    switch (group) {
      case OptionGroup::kAny:
      case OptionGroup::kTrigger:
      case OptionGroup::kStrata:
      case OptionGroup::kWaves:
        return Uptake::kUsed;
      case OptionGroup::kHot:
      case OptionGroup::kRoute:
        return Uptake::kIgnored;
      default:
        return Uptake::kRefused;
    }
  }

  absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                       PlanDraft& draft) const override {
    if (GivesThreshold(frame, options)) draft.warnings.push_back({&kWavesThresholdIdle});
    return PrepareWaves(frame, options, draft);
  }

  absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                         PlanDraft& draft) const override {
    const WaveDesign& design = *draft.waves;
    const std::vector<double> probabilities =
        design.Probabilities(0, std::vector<bool>(design.frame.size()), {});
    std::vector<DrawnStop> stops;
    for (const WaveDesign::Drawn& drawn :
         design.Draw(probabilities, SeededUniforms(options.seed, 1)))
      stops.push_back({drawn.unit});
    return DraftSampleLegs(frame, std::move(stops), probabilities, options, draft);
  }

  absl::StatusOr<DrawnRows> Draw(const Frame& /*frame*/, const PlanDraft& /*draft*/,
                                 Uniforms /*uniforms*/) const override {
    return DependsOnResults();
  }

  StopColumns FurtherStopColumns(const TeamState& team) const override {
    StopColumns columns = {{"wave"}, {}};
    for (const Visit& visit : team.journal->route().visits())
      columns.rows.push_back({int64_t{team.journal->plan().legs[visit.stop.leg].wave + 1}});
    return columns;
  }

  void CompleteForSimulation(const Frame& /*frame*/, PlanOptions& /*options*/) const override {}

  absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& /*frame*/, const PlanOptions& /*options*/, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const override {
    return WaveTrial(std::move(terrain), *std::move(draft->waves));
  }

  std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const override {
    return absl::StrCat(
        "The plan was to select ", plan.size(), " PSUs in ", PlannedWaves(plan), " waves (",
        absl::StrJoin(WaveTotals(plan), ", "),
        "), each by the local pivotal method (Grafström et al., 2012)",
        plan.waves().strata_size() > 1 ? " within strata" : "",
        ". Probabilities in the first wave were proportional to population. In each later wave, "
        "30% of the probability went by population and 70% by a score (focus ",
        plan.waves().focus(), ") from a binomial geostatistical model of the ",
        plan.screening_triggers() ? "screening" : "test",
        " results then in hand, with these covariates: ", absl::StrJoin(CovariateNames(plan), ", "),
        ". The model steered only the selection. Prevalence was estimated by ",
        PrimaryEstimator(plan).method,
        ", and its variance by a local-neighbour estimator for each wave, with a term for the "
        "second stage. ",
        UnreachableSentence(any_unreachable));
  }

 private:
  std::span<const Estimator<FixedEstimates>> EstimatorTable() const override {
    return kWaveEstimators;
  }
  FixedLayout EmptyLayout(const v1::Plan& /*plan*/,
                          const std::map<std::string, uint32_t>& /*strata*/) const override {
    return {true, {}, {}};
  }

  // A wave counts once it and all before it are finished. Part of one would lie along the routes.
  Weigher WeigherOf(const std::vector<TeamState>& teams) const override {
    const v1::Plan& whole = teams.front().plan();
    return [sizes = WaveSizesOf(whole), strata = NumberStrata(whole),
            waves = std::max(FinishedWaves(teams), 1U)](const TeamPlan& plan, const Stop& stop) {
      const uint32_t wave = plan.legs[stop.leg].wave;
      const WaveShares shares = SharesOf(sizes, strata.at(plan.StratumOf(stop.leg)), wave, waves);
      return DrawnWeight{shares.Weight(stop.chance.probability),
                         FixedLayout::InWave{wave, stop.chance.probability, shares.own}};
    };
  }

  void AddOwnWarnings(const std::vector<TeamState>& teams, Warnings& warnings) const override {
    const uint32_t finished = FinishedWaves(teams);
    const uint32_t planned = PlannedWaves(teams.front().plan());
    if (finished > 0 && finished < planned)
      warnings.push_back({&kWavesSoFar, {{"finished", finished}, {"planned", planned}}});
    int64_t unused = 0;
    for (const TeamState& team : teams) {
      const std::vector<double> weights = StopWeights(teams, team);
      unused += std::count(weights.begin(), weights.end(), 0);
    }
    if (unused > 0)
      warnings.push_back({&kWaveUnfinished, {{"count", unused}, {"wave", finished + 1}}});
    WarnOfWavesDrawnTwice(teams, warnings);
  }
};

}  // namespace

const DesignFamily& WaveFamily() {
  static const WaveDesigns kFamily;
  return kFamily;
}

}  // namespace caravan
