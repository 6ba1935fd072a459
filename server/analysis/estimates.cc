#include "server/analysis/estimates.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/analysis/headline.h"
#include "server/analysis/messages.h"
#include "server/designs/designs.h"
#include "server/designs/stop_sample.h"
#include "server/field/case_definition.h"
#include "server/field/unsettled_rows.h"
#include "server/monitor/attention.h"
#include "server/store/look_back.h"
#include "server/store/verify.h"
#include "server/store/versions.h"

namespace caravan {
namespace {

constexpr WarningKind kUnknownResults = {
    "unknown_results",
    "{pending|result} pending and {not_collected} not collected. The estimate counts confirmed "
    "cases only, so it "
    "assumes that none of these is one. They leave it open from {lowest|,.1} to {highest|,.1} per "
    "100,000"};
constexpr WarningKind kImputedResults = {
    "imputed_results",
    "{pending|result} pending and {not_collected} not collected. The headline imputes them. With "
    "none or all of them as "
    "cases, and no other adjustment, the estimate would be from {lowest|,.1} to {highest|,.1} per "
    "100,000"};
constexpr WarningKind kLikelyResults = {"likely_results",
                                        "if the unknown results are positive as often as the tests "
                                        "so far, the estimate is {likely|,.1} per 100,000"};
constexpr WarningKind kNoResult = {"no_result", "no PSU has a result, so there is no estimate"};
constexpr WarningKind kOnePsu = {"one_psu",
                                 "one PSU cannot show how PSUs differ, so the limits say little"};
constexpr WarningKind kNoCase = {"no_case",
                                 "no case was found; the upper limit is the exact binomial one, "
                                 "and makes no allowance for clustering"};
constexpr WarningKind kNoCaseClustered = {
    "no_case_clustered",
    "no case was found; the upper limit allows for clustering with k = {k}, and would be higher if "
    "cases are more clustered than that"};
constexpr WarningKind kRuledOut = {
    "ruled_out",
    "the estimate says nothing of the {people|,} people in {psus|PSU} ruled out beforehand"};

// What the results that are not known leave open.
absl::Status AddUnknownResults(const std::vector<TeamState>& teams, const EstimateOptions& options,
                               EstimateResult& result) {
  UnknownResults& unknown = result.unknown_results.emplace();
  unknown.pending = result.tally.pending;
  unknown.not_collected = result.tally.not_collected;
  std::optional<double> share;
  if (result.funnel && result.funnel->tested > 0)
    share =
        static_cast<double>(result.funnel->confirmed) / static_cast<double>(result.funnel->tested);
  Warnings repeated;
  for (const auto& [prevalence, chance] : {std::pair(&unknown.lowest, std::optional(0.0)),
                                           {&unknown.likely, share},
                                           {&unknown.highest, 1.0}}) {
    if (!chance) continue;
    ASSIGN_OR_RETURN(
        const DesignTotals totals,
        FamilyOf(teams.front().plan()).Totals(teams, options, {*chance, *chance}, repeated));
    *prevalence = totals.whole.estimates.Find(result.primary)->prevalence;
  }
  if (!unknown.lowest) return absl::OkStatus();
  const bool imputed = result.headline && result.headline->imputation;
  result.warnings.push_back({imputed ? &kImputedResults : &kUnknownResults,
                             {{"pending", unknown.pending},
                              {"not_collected", unknown.not_collected},
                              {"lowest", 1e5 * *unknown.lowest},
                              {"highest", 1e5 * *unknown.highest}}});
  if (unknown.likely && !imputed)
    result.warnings.push_back({&kLikelyResults, {{"likely", 1e5 * *unknown.likely}}});
  return absl::OkStatus();
}

void Caution(const v1::Plan& plan, const LimitsRule& limits, const Tally& tally,
             Warnings& warnings) {
  if (tally.visited <= 1) warnings.push_back({tally.visited == 0 ? &kNoResult : &kOnePsu});
  if (tally.visited > 0 && tally.cases == 0) {
    warnings.push_back(
        limits.method == LimitsMethod::kResidualGamma
            ? Warning{&kNoCaseClustered,
                      {{"k", limits.clustering > 0 ? Json(limits.clustering) : Json(1)}}}
            : Warning{&kNoCase});
  }
  int64_t psus = 0;
  double people = 0;
  for (const v1::RuledOut& group : plan.ruled_out()) {
    psus += group.id().ends_size();
    people += group.population();
  }
  if (psus > 0) warnings.push_back({&kRuledOut, {{"people", people}, {"psus", psus}}});
}

double PopulationShare(const v1::Plan& plan, const EstimateResult& result) {
  const auto& domains = result.totals.domains;
  const bool leaves_out_a_domain =
      domains && std::any_of(domains->begin(), domains->end(),
                             [](const DomainResult& one) { return one.own.population == 0; });
  if (result.complete && !leaves_out_a_domain) return 1;
  return std::min(1.0, result.totals.whole.population / FramePeople(plan));
}

}  // namespace

bool IsComplete(const std::vector<TeamState>& teams, const Tally& tally) {
  return std::all_of(teams.begin(), teams.end(),
                     [](const TeamState& team) { return team.journal->route().finished(); }) &&
         !(teams.front().plan().clusters().people() && tally.pending > 0);
}

absl::StatusOr<EstimateResult> EstimateTeams(Survey& survey, const std::vector<TeamState>& teams,
                                             const EstimateOptions& options) {
  const v1::Plan& plan = survey.plan();
  const DesignFamily& family = FamilyOf(plan);
  RETURN_IF_ERROR(family.CheckEstimateOptions(plan, options));
  if (options.analysis.limits == LimitsMethod::kFloor && plan.clustering() == 0)
    return MakeError(messages::kFloorLimitsUnplanned);
  EstimateResult result;
  result.survey = plan.name();
  result.design = DesignName(plan.design());
  result.plan_hash = absl::BytesToHexString(survey.plan_hash());
  result.primary = PrimaryEstimator(plan).name;
  result.limits = kLimitsNames[static_cast<size_t>(options.analysis.LimitsFor(plan).method)];
  for (const EstimatorName& estimator : family.Estimators(plan))
    result.estimators.emplace_back(estimator.name, estimator.meaning);
  Warnings& warnings = result.warnings;
  for (const TeamState& team : teams) {
    RETURN_IF_ERROR(AddJournalWarnings(team, warnings));
    result.tally.Add(team.journal->route(), team.results);
  }
  const CaseDefinitionView cases = ViewCaseDefinition(teams);
  result.case_definition = cases.ways;
  warnings.insert(warnings.end(), cases.warnings.begin(), cases.warnings.end());
  ASSIGN_OR_RETURN(result.unsettled_results, WarnOfUnsettled(survey.database(), warnings));
  result.complete = IsComplete(teams, result.tally);
  Caution(plan, options.analysis.LimitsFor(plan), result.tally, warnings);

  ASSIGN_OR_RETURN(result.totals, family.Totals(teams, options, {}, warnings));
  result.population_share = PopulationShare(plan, result);
  if (std::optional<Funnel> funnel = CountFunnel(teams)) result.funnel = *std::move(funnel);
  if (plan.has_households()) result.households = CountHouseholds(teams);
  ASSIGN_OR_RETURN(const std::optional<AdjustedSurvey> adjusted,
                   AdjustSurvey(teams, survey.plan_hash(), options, false, warnings));
  if (adjusted) AddHeadline(plan, *adjusted, options.with_groups, result);
  if (result.tally.pending + result.tally.not_collected > 0)
    RETURN_IF_ERROR(AddUnknownResults(teams, options, result));
  if (adjusted && options.with_groups && family.has_groups()) {
    AnalysisOptions in_force = options.analysis;
    in_force.population = adjusted->census;
    in_force.sensitivity = adjusted->accuracy.sensitivity;
    in_force.specificity = adjusted->accuracy.specificity;
    ASSIGN_OR_RETURN(result.analysis, AnalyseGroups(teams, in_force));
  }
  return result;
}

absl::StatusOr<EstimateResult> EstimateSurvey(Survey& survey, const EstimateOptions& options) {
  EstimateResult result;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    ASSIGN_OR_RETURN(result, EstimateTeams(survey, teams, options));
    return absl::OkStatus();
  }));
  return result;
}

absl::StatusOr<EstimateResult> SharedEstimate(Survey& survey, const std::vector<TeamState>& teams) {
  ASSIGN_OR_RETURN(const std::string version, RecordsVersion(survey.database()));
  const auto compute = [&] { return EstimateTeams(survey, teams, {}); };
  ASSIGN_OR_RETURN(const auto estimate, survey.answers().Find("estimate", version)->Get(compute));
  return *estimate;
}

SeriesPoint SeriesPointOf(const EstimateResult& estimate, int64_t cutoff_ms) {
  return {
      UtcText(cutoff_ms),
      estimate.complete,
      estimate.headline ? std::optional<HeadlineFigures>(estimate.headline->figures) : std::nullopt,
      estimate.totals.whole.estimates,
      estimate.totals.whole.population,
      estimate.tally.visited,
      estimate.tally.cases,
      estimate.totals.domains};
}

absl::StatusOr<EstimateResult> EstimateSeries(Survey& survey, const EstimateOptions& options,
                                              std::vector<int64_t> cutoffs_ms) {
  std::sort(cutoffs_ms.begin(), cutoffs_ms.end());
  EstimateResult last;
  std::vector<SeriesPoint> series;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    for (const int64_t cutoff : cutoffs_ms) {
      ASSIGN_OR_RETURN(const std::vector<TeamState> then, TeamsAsOf(survey, teams, cutoff));
      EstimateOptions at_cutoff = options;
      at_cutoff.with_groups &= cutoff == cutoffs_ms.back();
      ASSIGN_OR_RETURN(last, EstimateTeams(survey, then, at_cutoff));
      last.as_of = UtcText(cutoff);
      series.push_back(SeriesPointOf(last, cutoff));
    }
    return absl::OkStatus();
  }));
  last.series = std::move(series);
  return last;
}

}  // namespace caravan
