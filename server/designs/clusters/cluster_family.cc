// Adaptive cluster sampling (Thompson 1990), over areas or over people.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/simulation/adaptive_trials.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/designs/clusters/cluster_planning.h"
#include "server/designs/clusters/cluster_stops.h"
#include "server/designs/clusters/cluster_totals.h"
#include "server/designs/design_totals.h"
#include "server/designs/fixed/fixed_planning.h"
#include "server/designs/hot_rules.h"
#include "server/designs/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kRouteIdle = {
    "route_idle", "under ACS the tablet lists the nearest unit first, so --route has no effect"};
constexpr WarningKind kEqualStart = {
    "equal_start_on_unequal_psus",
    "the initial sample gives PSUs equal probabilities, but their populations are very unequal "
    "(a coefficient of variation of {variation|,.1}), so the estimate will be poor. Start in "
    "proportion to population, with --initial lpm or --initial pareto"};

v1::Design InitialDesign(const PlanOptions& options) {
  return options.clusters.initial.empty() ? v1::DESIGN_SRS : DesignNamed(options.clusters.initial);
}

absl::Status SetUnits(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  const ClusterOptions& clusters = options.clusters;
  if (clusters.neighbours.empty()) return MakeError(messages::kNoNeighboursGiven);
  const bool all_ones = std::all_of(frame.population.begin(), frame.population.end(),
                                    [](double people) { return people == 1; });
  const bool people = clusters.units.empty() ? all_ones : clusters.units == "people";
  if (people && !all_ones) return MakeError(messages::kPeopleWithPopulation);
  if (!people && clusters.retest_days) return MakeError(messages::kRetestNeedsPeople);
  if (people && (options.take > 0 || options.min_cases > 1U)) {
    return MakeError(messages::kPeopleWithHotRule);
  }
  plan.mutable_clusters()->set_people(people);
  plan.mutable_clusters()->set_reported(clusters.neighbours == "reported");
  if (people) plan.mutable_clusters()->set_retest_days(clusters.retest_days.value_or(14));
  return absl::OkStatus();
}

// By Kish's 1 + CV², weights that vary by more than half add over a quarter to a variance.
void WarnOfEqualStart(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  if (options.clusters.initial_sample || !(HasSimpleStart(draft.plan) || options.fixed.equal))
    return;
  const std::vector<double> populations = draft.order.Of(frame.population);
  double squares = 0;
  double squared_means = 0;
  auto first = populations.begin();
  for (const uint32_t length : draft.order.stratum_lengths) {
    const double mean = std::accumulate(first, first + length, 0.0) / length;
    squares += std::inner_product(first, first + length, first, 0.0);
    squared_means += length * mean * mean;
    first += length;
  }
  const double variation = std::sqrt(std::max(squares / squared_means - 1, 0.0));
  if (variation > 0.5) draft.warnings.push_back({&kEqualStart, {{"variation", variation}}});
}

// docs/simulations.md has the evidence. Networks that a budget cuts short pull `ht` down.
const char* UsualEstimator(const PlanOptions& options, const v1::Plan& plan) {
  if (options.budget || !HasSimpleStart(plan)) return "ratio";
  return plan.clusters().people() ? "ht" : "ht_ratio";
}

std::string UsualNeighbours(const Frame& frame) {
  if (!frame.shapes.empty()) return "border";
  // Scattered points with few decimals lie on a grid too, but on one that is mostly empty.
  const auto links = frame.x.empty() ? Links() : GridLinks(frame.x, frame.y).value_or(Links());
  return 2 * links.size() >= frame.size() ? "grid" : "nearest:4";
}

ClusterSetting ClusterSettingOf(const Frame& frame, const PlanDraft& draft) {
  ClusterSetting setting = {
      draft.fixed.value_or(FixedDesign()), HasSimpleStart(draft.plan), {}, HotRules(frame, draft)};
  FixedDesign& initial = setting.initial;
  for (const LegDraft& domain : draft.legs) {
    const v1::Leg& leg = domain.leg;
    setting.domains.push_back({{{leg.neighbour_ends().begin(), leg.neighbour_ends().end()},
                                {leg.neighbours().begin(), leg.neighbours().end()}},
                               domain.summary.has_max_added()
                                   ? std::optional(domain.summary.max_added())
                                   : std::nullopt});
    if (draft.fixed) continue;
    initial.stratum_lengths.push_back(static_cast<uint32_t>(domain.rows.size()));
    initial.stratum_sizes.push_back(domain.size);
    initial.probabilities.insert(initial.probabilities.end(), domain.probabilities.begin(),
                                 domain.probabilities.end());
  }
  return setting;
}

class ClusterDesigns final : public DesignFamily {
 public:
  Uptake UptakeOf(OptionGroup group, const PlanOptions& options) const override {
    const bool draws_start = !options.clusters.initial_sample;
    switch (group) {
      case OptionGroup::kAny:
      case OptionGroup::kHot:
      case OptionGroup::kTrigger:
      case OptionGroup::kBudget:
      case OptionGroup::kClusters:
        return Uptake::kUsed;
      case OptionGroup::kRoute:
        return Uptake::kIgnored;
      case OptionGroup::kStrata:
      case OptionGroup::kFixed:
        return draws_start ? Uptake::kUsed : Uptake::kRefused;
      case OptionGroup::kBalance:
        return draws_start ? UptakeOfBalance(InitialDesign(options)) : Uptake::kRefused;
      default:
        return Uptake::kRefused;
    }
  }

  std::vector<EstimatorName> Estimators(const v1::Plan& plan) const override {
    return NamesOf(ClusterEstimators(HasSimpleStart(plan)));
  }

  absl::Status ChooseVariant(const PlanOptions& options, v1::Plan& plan) const override {
    const v1::Design initial = InitialDesign(options);
    if (!InfoOf(initial).fixed || CanHitTwice(InfoOf(initial).fixed->method)) {
      return MakeError(messages::kBadInitialDesign, {{"design", options.clusters.initial}});
    }
    if (options.clusters.initial_sample && initial != v1::DESIGN_SRS)
      return MakeError(messages::kInitialGivenTwice);
    if (initial != v1::DESIGN_SRS || !options.fixed.allocation.empty() ||
        !options.stratum_sizes.empty() || !options.fixed.balance.empty())
      plan.mutable_fixed()->set_design(initial);
    if (!IsSimpleRandom(initial)) plan.set_design(v1::DESIGN_ACS_UNEQUAL);
    return absl::OkStatus();
  }

  absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                       PlanDraft& draft) const override {
    RETURN_IF_ERROR(SetUnits(frame, options, draft.plan));
    if (options.estimator.empty())
      draft.plan.set_primary_estimator(UsualEstimator(options, draft.plan));
    WarnOfEqualStart(frame, options, draft);
    RETURN_IF_ERROR(SetHotRule(frame, options, draft));
    if (draft.plan.has_route() && !options.roads) draft.warnings.push_back({&kRouteIdle});
    draft.plan.clear_route();
    return draft.plan.has_fixed() ? PrepareFixed(frame, options, draft) : absl::OkStatus();
  }

  absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                         PlanDraft& draft) const override {
    return DraftClusterLegs(frame, options, draft);
  }

  absl::StatusOr<DrawnRows> Draw(const Frame& /*frame*/, const PlanDraft& /*draft*/,
                                 Uniforms /*uniforms*/) const override {
    return DependsOnResults();
  }

  std::vector<double> StopWeights(const std::vector<TeamState>& /*teams*/,
                                  const TeamState& team) const override {
    return NetworkWeights(
        team, HasSimpleStart(team.plan()) && team.plan().primary_estimator() != "ratio");
  }
  std::optional<FixedLayout> LayoutOfReached(
      const std::vector<TeamState>& /*teams*/) const override {
    return std::nullopt;
  }
  absl::StatusOr<SurveySample> SampleOf(const std::vector<TeamState>& teams,
                                        const EstimateOptions& options) const override {
    return ClusterSampleOf(teams, options);
  }
  StopColumns FurtherStopColumns(const TeamState& team) const override {
    return {{"network", "network_size", "zone", "contacts_outside"}, NetworkCells(team)};
  }

  absl::Status CheckEstimateOptions(const v1::Plan& plan,
                                    const EstimateOptions& options) const override {
    return plan.clusters().people() && HasSimpleStart(plan) ? absl::OkStatus()
                                                            : RefuseDomainSizes(options);
  }
  bool has_groups() const override { return false; }

  absl::StatusOr<DesignTotals> Totals(const std::vector<TeamState>& teams,
                                      const EstimateOptions& options,
                                      const Assumptions& assumptions,
                                      Warnings& warnings) const override {
    return ClusterTotals(teams, options, assumptions, warnings);
  }

  void CompleteForSimulation(const Frame& frame, PlanOptions& options) const override {
    if (options.clusters.neighbours.empty()) options.clusters.neighbours = UsualNeighbours(frame);
    options.teams =
        std::min(options.teams, static_cast<uint32_t>(FrameOrder(frame).stratum_lengths.size()));
  }

  absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& frame, const PlanOptions& options, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const override {
    if (draft->plan.clusters().reported()) return MakeError(messages::kSimulateReportedContacts);
    RETURN_IF_ERROR(DraftLegs(frame, options, *draft));
    return ClusterTrial(std::move(terrain), ClusterSettingOf(frame, *draft));
  }

  std::unique_ptr<Trial> VisitsTrial(const Frame& frame, Terrain terrain,
                                     const PlanDraft& draft) const override {
    if (draft.plan.clusters().reported()) return nullptr;
    ClusterSetting setting = ClusterSettingOf(frame, draft);
    setting.initial.method = FixedMethod::kPareto;  // The fastest, at the same probabilities.
    return ClusterTrial(std::move(terrain), std::move(setting));
  }

  std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const override {
    const bool ratio = plan.primary_estimator().ends_with("ratio");
    return absl::StrCat(
        "We used adaptive cluster sampling (Thompson, 1990), starting from ", plan.size(),
        plan.has_fixed() ? " units, drawn by " + DrawnHow(plan)
                         : " units, taken as a simple random sample",
        plan.legs_size() > 1 && !plan.has_fixed() ? " within each stratum (domain)" : "", ".",
        " When ", HotRuleText(plan), ", all of that unit's ",
        plan.clusters().reported() ? "reported contacts" : "neighbours",
        " in the same domain were added, and so on until ",
        plan.legs(0).has_max_added() ? "no more qualified or the budget was spent"
                                     : "no more qualified",
        ratio ? ". Prevalence was estimated over all domains by "
              : ". Totals were estimated in each domain by ",
        PrimaryEstimator(plan).method, ratio ? ". " : ", and summed. ",
        any_unreachable ? "Units that gave no result were left out, and so was any domain in which "
                          "none gave one. "
                        : "");
  }
  std::string BroughtInText(const Tally& tally) const override {
    return Grouped(static_cast<double>(tally.added)) + " added by a neighbour";
  }
};

}  // namespace

const DesignFamily& ClusterFamily() {
  static const ClusterDesigns kFamily;
  return kFamily;
}

}  // namespace caravan
