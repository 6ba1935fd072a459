#include "server/comparison/comparison.h"

#include <algorithm>
#include <map>

#include "engine/support/status.h"
#include "server/comparison/design_figures.h"
#include "server/comparison/messages.h"
#include "server/comparison/sweeps.h"
#include "server/comparison/verdict.h"
#include "server/designs/designs.h"
#include "server/designs/trials.h"

namespace caravan {
namespace {

constexpr uint32_t kMostRepetitions = 2'000'000;
constexpr uint32_t kPilotRepetitions = 1000;
constexpr size_t kUnitsForBestFixed = 2'000'000;  // Its runs, times the frame's PSUs.
constexpr char kKnownCasesColumn[] = "the known cases";

constexpr WarningKind kNeighboursAssumed = {
    "neighbours_assumed", "this is with --neighbours {neighbours}; give `plan` the same"};
constexpr WarningKind kNoMatchingSize = {
    "no_matching_size", "no size brings it within a tenth of the WHO design's {hold}"};

absl::Status CheckComparison(const PlanOptions& plan, const ComparisonOptions& options) {
  if (options.designs.empty()) return MakeError(messages::kNoDesigns);
  if (options.monte_carlo.repetitions < 2 || options.monte_carlo.repetitions > kMostRepetitions)
    return Invalid("give --reps from 2 to 2,000,000");
  if (options.monte_carlo.threads < 1 || options.monte_carlo.threads > 1024)
    return Invalid("give --threads from 1 to 1024");
  if (!options.hold.empty() && options.hold != "psus" && options.hold != "cost")
    return MakeError(messages::kBadHold);
  const CostRates& costs = options.costs;
  for (const double rate :
       {costs.fixed, costs.per_psu, costs.per_person, costs.per_distance, costs.per_hour}) {
    if (!(rate >= 0 && rate <= 1e15)) return MakeError(messages::kBadCost);
  }
  if (costs.per_hour > 0 && !plan.roads) return MakeError(messages::kHourlyCostNeedsRoads);
  if (options.hold == "cost" &&
      costs.per_psu + costs.per_person + costs.per_distance + costs.per_hour == 0)
    return MakeError(messages::kHoldNeedsCost);
  if (!(options.route_discount >= 0 && options.route_discount <= 1))
    return MakeError(messages::kBadRouteDiscount);
  return absl::OkStatus();
}

class Comparison {
 public:
  Comparison(const Frame* frame, const ComparisonOptions* options, Truths truths, uint64_t seed,
             size_t settings)
      : frame_(*frame),
        options_(*options),
        truths_(std::move(truths)),
        seed_(seed),
        runs_(static_cast<double>(settings * (options->designs.size() + 1))) {}

  absl::StatusOr<ComparedDesigns> At(const PlanOptions& shared, bool own_who_size,
                                     bool seek_best_fixed) {
    PlanOptions plain = OptionsOfDesign(frame_, shared, "pareto");
    plain.fixed = {};
    plain.size =
        std::min(plain.size, static_cast<uint32_t>(frame_.size()));  // GLS may repeat them.
    if (own_who_size) plain.size = options_.who_size.value_or(plain.size);
    // A slip in the last design's options should not wait for the others to run.
    for (const std::string& name : options_.designs)
      RETURN_IF_ERROR(
          caravan::At(name, DraftDesign(frame_, OptionsOfDesign(frame_, shared, name)).status()));
    const absl::StatusOr<Tried> baseline = Run(plain, true);
    if (!baseline.ok()) return MakeError(messages::kWhoDesignUnfit, {{"fault", baseline.status()}});
    const Tried& who = *baseline;
    ComparedDesigns compared = {FiguresBeside(who, who), {}};
    for (const std::string& name : options_.designs) {
      if (compared.designs.Find(name) != nullptr) continue;
      PlanOptions own = OptionsOfDesign(frame_, shared, name);
      if (!options_.hold.empty()) {
        own.size = plain.size;
        ASSIGN_OR_RETURN(own.size, SizeToMatch(own, Held(who)));
      }
      if (!own.clusters.neighbours.empty() && shared.clusters.neighbours.empty()) {
        Warn(name, {&kNeighboursAssumed, {{"neighbours", own.clusters.neighbours}}});
      }
      const bool same = name == "pareto" && own.size == plain.size && !own.fixed.equal &&
                        own.fixed.allocation.empty();
      const absl::StatusOr<Tried> tried = Run(own, true);
      RETURN_IF_ERROR(caravan::At(name, tried.status()));
      SimulatedDesign figures = FiguresBeside(*tried, same ? *tried : who);
      if (!IsFixed(tried->design)) {
        figures.verdict = VerdictOn(
            *tried, who, seek_best_fixed ? BestFixed(shared, figures.mean_size) : std::nullopt);
      }
      compared.designs.emplace_back(name, std::move(figures));
      for (const Warning& warning : tried->warnings) Warn(name, warning);
      if (!options_.hold.empty() && std::fabs(Held(*tried) / Held(who) - 1) > 0.1)
        Warn(name, {&kNoMatchingSize, {{"hold", options_.hold}}});
    }
    return compared;
  }

  const Warnings& warnings() const { return warnings_; }

 private:
  // Once, however many settings of a sweep raise it.
  void Warn(const std::string& design, Warning warning) {
    warning.values["design"] = design;
    if (std::none_of(warnings_.begin(), warnings_.end(), [&](const Warning& earlier) {
          return earlier.kind == warning.kind && earlier.values == warning.values;
        }))
      warnings_.push_back(std::move(warning));
  }

  double Held(const Tried& tried) const {
    return (options_.hold == "cost" ? tried.summary.cost : tried.summary.psus).mean.value;
  }

  absl::StatusOr<Tried> Run(const PlanOptions& plan, bool in_full) {
    return RunOn(frame_, plan, in_full ? std::nullopt : std::optional(kPilotRepetitions));
  }

  // `frame` has the rows of frame_. With `most_repetitions` it is a side run, which the progress
  // does not count.
  absl::StatusOr<Tried> RunOn(const Frame& frame, const PlanOptions& plan,
                              std::optional<uint32_t> most_repetitions) {
    const bool in_full = !most_repetitions;
    ASSIGN_OR_RETURN(const DesignTrial design, MakeTrial(frame, plan));
    const v1::Plan& frozen = design.draft->plan;
    std::vector<std::vector<double>> truths;
    for (const std::vector<double>& cases : truths_.cases)
      truths.push_back(design.draft->order.Of(cases));
    MonteCarlo runs = options_.monte_carlo;
    runs.seed = seed_;
    if (!in_full) runs.repetitions = std::min(runs.repetitions, *most_repetitions);
    if (runs.progress) {
      runs.progress = [&](double share) {
        options_.monte_carlo.progress((done_ + (in_full ? share : 0)) / runs_);
      };
    }
    CostRates costs = options_.costs;
    if (TakesGroup(plan, OptionGroup::kSequential)) costs.per_psu *= 1 - options_.route_discount;
    Tried tried = {frozen.design(),
                   plan.size,
                   {},
                   frozen.primary_estimator(),
                   frame_.coordinates != v1::COORDINATES_NONE,
                   {},
                   design.draft->warnings};
    for (const EstimatorName& estimator : FamilyOf(frozen).Estimators(frozen))
      tried.estimators.emplace_back(estimator.name);
    const std::vector<TrialResult> results = RunTrials(*design.trial, truths, runs);
    tried.by_road = frozen.has_roads();
    tried.repetitions = runs.repetitions;
    tried.summary =
        Summarise(results, tried.estimators.size(), truths_.totals, truths_.population, costs);
    if (in_full) tried.by_unrelated = SummariesByUnrelated(results, tried.estimators.size());
    done_ += in_full ? 1 : 0;
    return tried;
  }

  std::map<double, TrialSummary> SummariesByUnrelated(const std::vector<TrialResult>& results,
                                                      size_t estimators) const {
    struct Group {
      std::vector<TrialResult> results;
      std::vector<double> totals;
    };
    std::map<double, Group> groups;
    const size_t truths = truths_.unrelated.size();
    for (size_t i = 0; truths > 0 && i < results.size(); ++i) {
      Group& group = groups[truths_.unrelated[i % truths]];
      group.results.push_back(results[i]);
      if (i < truths) group.totals.push_back(truths_.totals[i]);
    }
    std::map<double, TrialSummary> summaries;
    for (const auto& [unrelated, group] : groups) {
      if (group.results.size() < 2) continue;
      summaries[unrelated] =
          Summarise(group.results, estimators, group.totals, truths_.population, {});
    }
    return summaries;
  }

  // Of Pareto sampling, a spread sample, and one that is balanced on the planner's columns or else
  // the known cases, as far as the frame allows each.
  std::optional<Tried> BestFixed(PlanOptions shared, double visits) {
    const bool placed = frame_.coordinates != v1::COORDINATES_NONE;
    std::optional<Frame> with_known;
    if (shared.fixed.balance.empty() && !frame_.known_cases.empty()) {
      with_known.emplace(frame_).numbers[kKnownCasesColumn] = frame_.known_cases;
      shared.fixed.balance = {kKnownCasesColumn};
    }
    shared.fixed.equal = false;
    shared.size = static_cast<uint32_t>(std::lround(visits));
    shared.route = "given";
    shared.roads.reset();
    shared.estimator.clear();
    std::vector<std::string> designs = {"pareto"};
    if (placed) designs.emplace_back("lpm");
    if (!shared.fixed.balance.empty()) designs.emplace_back(placed ? "lcube" : "cube");
    const Frame& frame = with_known ? *with_known : frame_;
    const auto repetitions = static_cast<uint32_t>(
        std::clamp<size_t>(kUnitsForBestFixed / frame.size(), 50, kPilotRepetitions));
    std::optional<Tried> best;
    for (const std::string& name : designs) {
      absl::StatusOr<Tried> tried = RunOn(frame, OptionsOfDesign(frame, shared, name), repetitions);
      if (tried.ok() && (!best || tried->accuracy().rmse.value < best->accuracy().rmse.value))
        best = *std::move(tried);
    }
    return best;
  }

  // By bisection on pilot runs. A size that the design refuses is too small, or too large.
  absl::StatusOr<uint32_t> SizeToMatch(PlanOptions plan, double goal) {
    const uint32_t start = plan.size;
    std::pair<double, uint32_t> best = {INFINITY, start};
    uint32_t low = 0;
    uint32_t high = UINT32_MAX;
    while (high - low > 1) {
      const absl::StatusOr<Tried> pilot = Run(plan, false);
      if (pilot.ok()) best = std::min(best, {std::fabs(Held(*pilot) - goal), plan.size});
      const bool small = pilot.ok() ? Held(*pilot) < goal : plan.size < start;
      (small ? low : high) = plan.size;
      if (best.first == 0 || low >= 16 * start) break;
      plan.size = high == UINT32_MAX ? 2 * low : (low + high) / 2;
    }
    return best.second;
  }

  const Frame& frame_;
  const ComparisonOptions& options_;
  Truths truths_;
  uint64_t seed_;
  double runs_;
  double done_ = 0;
  Warnings warnings_;
};

}  // namespace

absl::StatusOr<ComparisonResult> CompareDesigns(const Frame& frame, const PlanOptions& plan,
                                                const ComparisonOptions& options) {
  RETURN_IF_ERROR(CheckComparison(plan, options));
  if (!plan.estimator.empty() &&
      std::all_of(options.designs.begin(), options.designs.end(), [&](const std::string& name) {
        return OptionsOfDesign(frame, plan, name).estimator.empty();
      }))
    return MakeError(messages::kEstimatorInNoDesign, {{"estimator", plan.estimator}});
  ASSIGN_OR_RETURN(const std::vector<SweepPoint> sweep,
                   SweepPoints(frame, plan, options.designs, options.sweeps));
  const uint64_t seed = SeedNumber(plan.seed);
  ASSIGN_OR_RETURN(Truths truths, TruthsFor(frame, options.truth, plan, seed));
  ComparisonResult result;
  result.cases = truths.Summary();
  result.survey = plan.name;
  result.reps = options.monte_carlo.repetitions;
  result.seed = plan.seed;
  result.limits =
      plan.limits.empty() ? kLimitsNames[static_cast<size_t>(kDefaultLimits)] : plan.limits;
  if (!options.hold.empty()) result.hold = options.hold;
  result.distance_unit = frame.degrees() ? "km" : "map units";
  const CostRates& costs = options.costs;
  result.costs = {costs.fixed,        costs.per_psu,          costs.per_person,
                  costs.per_distance, options.route_discount, costs.per_hour};
  Comparison comparison(&frame, &options, std::move(truths), seed, 1 + sweep.size());
  ASSIGN_OR_RETURN(result.compared, comparison.At(plan, true, !options.who_only));
  if (!sweep.empty()) result.sweep.emplace();
  for (const SweepPoint& point : sweep) {
    // With --hold, a sweep of the size moves the WHO design, which the others then follow.
    ASSIGN_OR_RETURN(
        ComparedDesigns compared,
        comparison.At(point.options, options.hold.empty() || !point.settings.size, false));
    result.sweep->push_back({point.settings, {std::move(compared)}});
  }
  result.warnings = comparison.warnings();
  return result;
}

}  // namespace caravan
