#include "server/designs/fixed/drawn_family.h"

#include <numeric>

#include "engine/estimation/sample_builders.h"
#include "server/designs/design_totals.h"
#include "server/designs/stop_sample.h"

namespace caravan {
namespace {

constexpr WarningKind kThresholdIdle = {
    "threshold_idle", "this design does not adapt, so the threshold has no effect"};
constexpr WarningKind kStopsAlongRoutes = {
    "stops_along_routes",
    "the stops made so far lie along the teams' routes, and do not stand for the whole frame"};
constexpr WarningKind kLonelyStrata = {
    "lonely_strata",
    "only one PSU was left to chance in {count} of the strata; each is set against the whole "
    "sample's rate, so the limits are only rough"};

// 1 / p, or with replacement the weight of the stop's draws.
double DrawWeight(const TeamPlan& plan, const Stop& stop) {
  const v1::Drawn& drawn = *plan.legs[stop.leg].drawn(stop.psu);
  return drawn.draws() > 0 ? drawn.weight() : 1 / stop.chance.probability;
}

// The people whom the stops that have not ended stand for.
double OpenPeople(const std::vector<TeamState>& teams) {
  double open = 0;
  for (const TeamState& team : teams) {
    const Route& route = team.journal->route();
    for (const Stop& stop : route.ToVisit(SIZE_MAX))
      open += route.plan().legs[stop.leg].population(stop.psu) * DrawWeight(route.plan(), stop);
  }
  return open;
}

// Without `assumptions` it gathers only weights and layout, and no results.
FixedSampleBuilder GatherStops(const std::vector<TeamState>& teams, FixedLayout how,
                               const Assumptions* assumptions, bool reached_only) {
  const std::map<std::string, uint32_t> strata = NumberStrata(teams.front().plan());
  FixedSampleBuilder builder(std::move(how));
  for (const TeamState& team : teams) {
    const Route& route = team.journal->route();
    for (size_t i = 0; i < route.visits().size(); ++i) {
      if (reached_only && team.results.stops[i].counts() == nullptr) continue;
      const Stop& stop = route.visits()[i].stop;
      const TeamLeg& leg = route.plan().legs[stop.leg];
      const uint32_t draws = leg.drawn(stop.psu)->draws();
      builder.Add(leg.population(stop.psu),
                  draws > 0 ? 1 / DrawWeight(route.plan(), stop) : stop.chance.probability, draws,
                  LayoutOf(team.plan(), leg, stop.psu, strata.at(route.plan().StratumOf(stop.leg))),
                  assumptions == nullptr ? std::nullopt : ResultAt(team, i, *assumptions));
    }
  }
  return builder;
}

}  // namespace

std::vector<EstimatorName> DrawnFamily::Estimators(const v1::Plan& /*plan*/) const {
  return NamesOf(EstimatorTable());
}

absl::Status DrawnFamily::ChooseVariant(const PlanOptions& /*options*/, v1::Plan& plan) const {
  plan.mutable_fixed()->set_design(plan.design());
  return absl::OkStatus();
}

void DrawnFamily::WarnOfIdleThreshold(const Frame& frame, const PlanOptions& options,
                                      PlanDraft& draft) {
  if (options.threshold || options.min_cases || !frame.threshold.empty())
    draft.warnings.push_back({&kThresholdIdle});
}

std::vector<double> DrawnFamily::StopWeights(const TeamState& team) const {
  std::vector<double> weights;
  for (const Visit& visit : team.journal->route().visits())
    weights.push_back(DrawWeight(team.journal->plan(), visit.stop));
  return weights;
}

std::optional<FixedLayout> DrawnFamily::LayoutOfReached(const std::vector<TeamState>& teams) const {
  const v1::Plan& plan = teams.front().plan();
  return GatherStops(teams, EmptyLayout(plan, NumberStrata(plan)), nullptr, true).layout();
}

absl::StatusOr<SurveySample> DrawnFamily::SampleOf(const std::vector<TeamState>& teams,
                                                   const EstimateOptions& /*options*/) const {
  const v1::Plan& plan = teams.front().plan();
  const std::map<std::string, uint32_t> strata = NumberStrata(plan);
  const FixedSampleBuilder stops = GatherStops(teams, EmptyLayout(plan, strata), nullptr, false);
  SurveySample sample = StopsAsSample(teams);
  sample.fixed_size = true;
  sample.variance = [layout = stops.layout()](std::span<const FixedTerm> terms, double rate) {
    return VarianceOf(layout, terms, rate);
  };
  std::vector<double> ended(strata.size());
  for (size_t h = 0; h < sample.psus.size(); ++h) {
    SampledPsu& psu = sample.psus[h];
    psu.weight = 1 / stops.sample().selected[h].probability;
    psu.draws = stops.sample().selected[h].draws;
    ended[psu.stratum] += psu.weight * psu.population;
  }
  for (const v1::LegSummary& leg : plan.legs())
    sample.strata[strata.at(leg.stratum())].population += leg.population();
  if (const double open = OpenPeople(teams); open > 0) {
    const double all = std::accumulate(ended.begin(), ended.end(), open);
    const double frame_people = FramePeople(plan);
    for (size_t s = 0; s < ended.size(); ++s)
      sample.strata[s].population = frame_people * ended[s] / all;
  }
  return sample;
}

absl::Status DrawnFamily::CheckEstimateOptions(const v1::Plan& /*plan*/,
                                               const EstimateOptions& options) const {
  return RefuseDomainSizes(options);
}

absl::StatusOr<DesignTotals> DrawnFamily::Totals(const std::vector<TeamState>& teams,
                                                 const EstimateOptions& options,
                                                 const Assumptions& assumptions,
                                                 Warnings& warnings) const {
  const v1::Plan& plan = teams.front().plan();
  FixedSampleBuilder builder =
      GatherStops(teams, EmptyLayout(plan, NumberStrata(plan)), &assumptions, false);
  double ended = 0;
  const double open = OpenPeople(teams);
  for (const SelectedPsu& psu : builder.sample().selected)
    ended += psu.population / psu.probability;

  DesignTotals totals;
  totals.whole.population = FramePeople(plan) * (ended / (ended + open));
  const FixedEstimates all =
      ended > 0 ? builder.Estimate(totals.whole.population, options.analysis.LimitsFor(plan))
                : FixedEstimates();
  const bool any =
      CautionOnSample(builder.sample(), all.top_three_share, all.unreachable_share, warnings) > 0;
  if (any && open > 0) {
    warnings.push_back({&kStopsAlongRoutes});
  } else if (all.lonely_strata > 0) {
    warnings.push_back({&kLonelyStrata, {{"count", all.lonely_strata}}});
  }
  totals.whole.estimates = RowsOf(EstimatorTable(), all, any);
  totals.unreachable_share = any ? all.unreachable_share : 0;
  if (any && !builder.layout().draws.empty()) totals.paper_variance = all.paper_variance;
  return totals;
}

}  // namespace caravan
