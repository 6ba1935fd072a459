#include "server/survey/planning.h"

#include <algorithm>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_join.h"
#include "engine/journal/limits.h"
#include "engine/journal/team_plan.h"
#include "engine/sampling/legs.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/survey/cluster_planning.h"

namespace caravan {
namespace {

constexpr size_t kMaxLegs = 20'000;

// The frame's rows in route order: strata as they first appear, and within each the file's order.
struct Ordered {
  std::vector<size_t> rows;
  std::vector<uint32_t> stratum_lengths;
};

Ordered OrderRoute(const Frame& frame) {
  absl::flat_hash_map<absl::string_view, size_t> index;
  std::vector<std::vector<size_t>> strata;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (frame.population[row] == 0) continue;
    const absl::string_view name = frame.stratum.empty() ? absl::string_view() : frame.stratum[row];
    const size_t stratum = index.emplace(name, strata.size()).first->second;
    if (stratum == strata.size()) strata.emplace_back();
    strata[stratum].push_back(row);
  }
  Ordered ordered;
  for (const std::vector<size_t>& rows : strata) {
    ordered.rows.insert(ordered.rows.end(), rows.begin(), rows.end());
    ordered.stratum_lengths.push_back(static_cast<uint32_t>(rows.size()));
  }
  return ordered;
}

double SumOver(const std::vector<double>& column, const Ordered& route) {
  double sum = 0;
  for (const size_t row : route.rows) sum += column.empty() ? 0 : column[row];
  return sum;
}

absl::Status SetSequential(const PlanOptions& options, FrozenPlan& frozen) {
  const ClusterOptions& clusters = options.clusters;
  if (!clusters.units.empty() || !clusters.neighbours.empty() || !clusters.initial.empty() ||
      clusters.initial_sample || clusters.budget || clusters.retest_days) {
    return Invalid(
        "--units, --neighbours, --initial, --initial-sample, --budget and --retest-days are for "
        "--design acs");
  }
  SequentialRule rule;
  rule.floor = options.floor.value_or(rule.floor);
  rule.floor_share = options.floor_share.value_or(rule.floor_share);
  RETURN_IF_ERROR(CheckRule(rule));
  v1::Plan& plan = frozen.plan;
  plan.set_design(options.design == "posa" ? v1::DESIGN_POSA : v1::DESIGN_CPOSA);
  if (options.max_run) plan.set_max_run(*options.max_run);
  if (plan.design() == v1::DESIGN_CPOSA) {
    plan.set_floor(rule.floor);
    plan.set_floor_share(rule.floor_share);
  } else if (options.floor || options.floor_share) {
    frozen.warnings.emplace_back("PoSA never lowers a probability, so the floors have no effect");
  }
  return absl::OkStatus();
}

absl::Status SetClusters(const Frame& frame, const PlanOptions& options, v1::Plan& plan) {
  const ClusterOptions& clusters = options.clusters;
  if (options.floor || options.floor_share || options.max_run) {
    return Invalid(
        "--floor, --floor-share and --max-run are for posa and cposa; --budget caps an ACS survey");
  }
  if (!clusters.initial.empty() && clusters.initial != "srs") {
    return Invalid("this version draws the initial sample only by srs, not \"", clusters.initial,
                   "\"");
  }
  if (clusters.neighbours.empty())
    return Invalid("give --neighbours grid, nearest:K, reported, or a file of links");
  const bool all_ones = std::all_of(frame.population.begin(), frame.population.end(),
                                    [](double people) { return people == 1; });
  const bool people = clusters.units.empty() ? all_ones : clusters.units == "people";
  if (people && !all_ones)
    return Invalid("with --units people each row is one person; remove the population column");
  if (!people && clusters.retest_days) return Invalid("--retest-days is for --units people");
  if (people && (options.take > 0 || options.min_cases > 1U)) {
    return Invalid("a person is hot when positive; leave out --take and --min-cases");
  }
  plan.set_design(v1::DESIGN_ACS);
  plan.mutable_clusters()->set_people(people);
  plan.mutable_clusters()->set_reported(clusters.neighbours == "reported");
  if (people) plan.mutable_clusters()->set_retest_days(clusters.retest_days.value_or(14));
  return absl::OkStatus();
}

absl::Status SetDesign(const Frame& frame, const PlanOptions& options, FrozenPlan& frozen) {
  const bool acs = options.design == "acs";
  if (options.design != "posa" && options.design != "cposa" && !acs) {
    return Invalid("this version has no design \"", options.design, "\"; give cposa, posa or acs");
  }
  if (options.route != "given") {
    return Invalid("this version has no route \"", options.route,
                   "\"; sort the file in travelling order and give --route given");
  }
  const std::vector<std::string> estimators =
      acs ? std::vector<std::string>{"ht", "hh"}
          : std::vector<std::string>{"ratio", "pseudo_ht", "assisted"};
  if (!options.estimator.empty() &&
      std::count(estimators.begin(), estimators.end(), options.estimator) == 0) {
    return Invalid("this design's estimators are ", absl::StrJoin(estimators, ", "), ", not \"",
                   options.estimator, "\"");
  }
  if (!IsUtf8(options.name) || options.name.size() > kMaxNameBytes) {
    return Invalid("give a --title of up to ", kMaxNameBytes, " bytes of UTF-8 text");
  }
  if (options.take > kMaxTake)
    return Invalid("give --take up to ", kMaxTake, ", or leave it out to examine everyone");
  if (options.size == 0 && !options.clusters.initial_sample)
    return Invalid("give --size, the number of PSUs to select: 1 or more");
  v1::Plan& plan = frozen.plan;
  plan.set_name(options.name);
  plan.set_size(options.size);
  plan.set_primary_estimator(options.estimator.empty() ? estimators[0] : options.estimator);
  plan.set_take(options.take);
  plan.set_screening_triggers(options.screening_triggers);
  plan.set_check_digit(options.check_digit);
  return acs ? SetClusters(frame, options, plan) : SetSequential(options, frozen);
}

absl::Status SetHotRule(const Frame& frame, const Ordered& route, const PlanOptions& options,
                        FrozenPlan& frozen) {
  v1::Plan& plan = frozen.plan;
  const bool by_column = !frame.threshold.empty();
  if ((options.threshold || by_column) && options.min_cases) {
    return Invalid("give either --threshold or --min-cases");
  }
  for (const auto& [flag, share] : {std::pair("--expected-prevalence", options.expected_prevalence),
                                    std::pair("--threshold", options.threshold)}) {
    if (share && !(*share >= 0 && *share <= 1)) {
      return Invalid(flag, " is a share from 0 to 1, not ", *share,
                     "; write 500 per 100,000 as 0.005");
    }
  }
  if (options.min_cases == 0U) return Invalid("give --min-cases 1 or more");

  const auto psus = static_cast<double>(route.rows.size());
  double typical = 0;  // The threshold, or its like.
  if (by_column) {
    plan.set_threshold_column(frame.columns.back().second);
    typical = SumOver(frame.threshold, route) / psus;
  } else if (options.threshold) {
    plan.set_threshold(typical = *options.threshold);
  } else {
    plan.set_min_cases(options.min_cases.value_or(1));
    typical = static_cast<double>(plan.min_cases()) * psus / SumOver(frame.population, route);
    if (!options.min_cases && !plan.clusters().people()) {
      frozen.warnings.emplace_back(
          "no --threshold or --min-cases was given, so one case makes a "
          "PSU hot");
    }
  }
  if (plan.has_threshold() && plan.threshold() == 0) {
    frozen.warnings.emplace_back("with a threshold of 0 every PSU is hot, even one with no case");
  }
  if (options.screening_triggers) typical = 0;  // Many times more screen positive than are cases.
  plan.set_expected_prevalence(options.expected_prevalence.value_or(std::min(typical, 1.0)));
  if (const double known = SumOver(frame.known_cases, route); known > 1e-9) {
    plan.set_people_per_known_case(SumOver(frame.population, route) / known);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<LegDraft>> DraftLegs(const Frame& frame, const Ordered& route,
                                                const PlanOptions& options, FrozenPlan& frozen) {
  if (frozen.plan.design() == v1::DESIGN_ACS)
    return DraftClusterLegs(frame, route.rows, route.stratum_lengths, options, frozen);
  std::vector<double> populations;
  populations.reserve(route.rows.size());
  for (const size_t row : route.rows) populations.push_back(frame.population[row]);
  ASSIGN_OR_RETURN(std::vector<LegCut> cuts,
                   CutIntoLegs(populations, route.stratum_lengths, options.size, options.teams));
  std::vector<LegDraft> drafts;
  drafts.reserve(cuts.size());
  for (LegCut& cut : cuts) drafts.push_back({std::move(cut)});
  return drafts;
}

void AddLeg(const Frame& frame, const Ordered& route, LegDraft draft, FrozenPlan& frozen) {
  const LegCut& cut = draft.cut;
  v1::Leg& leg = draft.leg;
  for (size_t i = 0; i < cut.probabilities.size(); ++i) {
    const size_t row = route.rows[cut.begin + i];
    AppendText(leg.mutable_id(), frame.id[row]);
    if (!frame.name.empty()) AppendText(leg.mutable_name(), frame.name[row]);
    leg.add_population(frame.population[row]);
    leg.add_initial_probability(cut.probabilities[i]);
    if (!frame.x.empty()) leg.add_x(frame.x[row]);
    if (!frame.y.empty()) leg.add_y(frame.y[row]);
    if (!frame.threshold.empty()) leg.add_threshold(frame.threshold[row]);
    if (frozen.plan.people_per_known_case() > 0) leg.add_known_cases(frame.known_cases[row]);
  }
  const std::string& encoded = frozen.parts.emplace_back(leg.SerializeAsString());
  v1::LegSummary& summary = *frozen.plan.add_legs();
  summary.set_team(frozen.plan.teams(static_cast<int>(cut.team)));
  if (!frame.stratum.empty()) summary.set_stratum(frame.stratum[route.rows[cut.begin]]);
  summary.set_size(cut.size);
  summary.set_psus(static_cast<uint32_t>(cut.probabilities.size()));
  summary.set_population(std::accumulate(leg.population().begin(), leg.population().end(), 0.0));
  if (draft.max_added) summary.set_max_added(*draft.max_added);
  summary.set_hash(LegHash(encoded));
  summary.set_length(encoded.size());
}

void Advise(size_t psus, FrozenPlan& frozen) {
  const v1::Plan& plan = frozen.plan;
  if (std::string bias = BiasWarning(plan); !bias.empty())
    frozen.warnings.push_back(std::move(bias));
  if (plan.design() != v1::DESIGN_ACS && !plan.has_max_run() && psus > size_t{50} * plan.size()) {
    frozen.warnings.emplace_back(
        "the frame has over 50 times as many PSUs as the sample, so a run of forced stops can grow "
        "long. Consider --max-run 3, which adds no bias");
  }
  const double floored = plan.floor() * static_cast<double>(psus);
  if (floored > plan.size()) {
    frozen.warnings.push_back(absl::StrCat("--floor alone selects about ", Grouped(floored),
                                           " PSUs, more than the size; consider a lower one"));
  }
}

}  // namespace

std::string BiasWarning(const v1::Plan& plan) {
  if (plan.design() != v1::DESIGN_CPOSA || plan.floor() > 0 || plan.floor_share() > 0) return "";
  return "with no floor a PSU's probability can fall to 0, so the estimates are biased; a "
         "--floor-share above 0 prevents that";
}

absl::StatusOr<FrozenPlan> FreezePlan(const Frame& frame, const PlanOptions& options) {
  if (options.seed.empty()) return Invalid("the seed is empty; leave --seed out for a random one");
  const Ordered route = OrderRoute(frame);
  if (route.rows.empty()) return Invalid("no PSU has any people; check --population");
  FrozenPlan frozen;
  frozen.seed = options.seed;
  RETURN_IF_ERROR(SetDesign(frame, options, frozen));
  RETURN_IF_ERROR(SetHotRule(frame, route, options, frozen));

  ASSIGN_OR_RETURN(std::vector<LegDraft> drafts, DraftLegs(frame, route, options, frozen));
  if (drafts.size() > kMaxLegs) {
    return Invalid("a plan may have up to ", Grouped(kMaxLegs), " legs; use fewer strata or teams");
  }

  v1::Plan& plan = frozen.plan;
  plan.set_coordinates(frame.coordinates);
  plan.set_seed_hash(SeedHash(options.seed));
  plan.set_empty_psus(static_cast<uint32_t>(frame.size() - route.rows.size()));
  for (uint32_t team = 1; team <= options.teams; ++team)
    plan.add_teams(absl::StrCat("team-", team));
  frozen.parts.emplace_back();
  for (LegDraft& draft : drafts) AddLeg(frame, route, std::move(draft), frozen);
  frozen.parts[0] = plan.SerializeAsString();
  Advise(route.rows.size(), frozen);
  return frozen;
}

}  // namespace caravan
