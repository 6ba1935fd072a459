#include "server/analysis/headline.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_join.h"
#include "engine/estimation/imputation.h"
#include "engine/support/text.h"
#include "server/planning/choice_messages.h"

namespace caravan {
namespace {

constexpr WarningKind kCoversCensus = {"covers_census", "people in the population table"};
constexpr WarningKind kCoversFrame = {"covers_frame", "people in the frame"};
constexpr WarningKind kCoversListed = {"covers_listed",
                                       "eligible people, as estimated from the teams’ lists"};
constexpr WarningKind kCoversShare = {"covers_share",
                                      "eligible people, taken to be {percent|g}% of the frame"};
constexpr WarningKind kCoversWithout = {"covers_without", "{people}, without {joined}"};
constexpr WarningKind kCoversWithoutMany = {"covers_without_many",
                                            "{people}, without {count} strata"};
constexpr WarningKind kCoversNotRuledOut = {"covers_not_ruled_out",
                                            "{people}, outside the PSUs that were ruled out"};
constexpr WarningKind kCoversSoFar = {"covers_so_far", "{people}, in the part covered so far"};

std::vector<AdjustmentStep> LadderOf(const AdjustedSurvey& survey,
                                     const HeadlineFigures& headline) {
  const SurveySample& sample = survey.sample();
  std::vector<CompletedCases> cases = {ConfirmedCases(sample)};
  std::vector<AdjustmentStep> steps;
  const auto add = [&](const char* step, const char* label, const SampleWeights& weights) {
    const PooledEstimator::Point all = PooledEstimator(sample, weights, cases, {}).PointOfAll();
    steps.push_back({step, label, all.prevalence, all.prevalence * all.population, all.population});
  };
  Weighting how = {.participation = false, .own_stratum = false};
  add("design", "Weighted for selection", WeighSample(sample, how));
  const double crude = survey.everyone.positive / survey.everyone.participants();
  const double frame = steps[0].population;
  steps.insert(steps.begin(),
               {"crude", "Confirmed cases over people examined", crude, crude * frame, frame});
  how.participation = true;
  if (survey.everyone.absent > 0)
    add("participation", "Weighted for those who did not take part", WeighSample(sample, how));
  how.own_stratum = true;
  if (sample.strata.size() > 1 &&
      std::any_of(survey.weights.psus.begin(), survey.weights.psus.end(),
                  [](const auto& psu) { return psu.lift > 1 || psu.size == 0; }))
    add("unreachable", "Unreachable PSUs given to their own stratum", WeighSample(sample, how));
  const SampleWeights weights = WeighSample(sample, survey.weighting);
  if (survey.weighting.listed) {
    add("listed", "Weighted by the eligible people listed", weights);
  } else if (survey.weighting.eligible_share < 1) {
    add("eligible_share", "For the eligible share of the frame", weights);
  }
  cases = {MeanCases(survey.sets)};
  if (survey.sets.size() > 1) add("missing", "Missing results imputed", weights);
  if (survey.census)
    add("post_stratification", "Post-stratified to the population table", survey.weights);
  if (!survey.accuracy.perfect())
    steps.push_back({"test_accuracy", "Corrected for the test’s accuracy"});
  // The last rung is the headline to the last digit.
  steps.back().prevalence = headline.prevalence;
  steps.back().total = headline.total;
  steps.back().population = headline.population;
  return steps;
}

std::vector<ModelEstimate> ModelsOf(const AdjustedSurvey& survey) {
  const SurveySample& sample = survey.sample();
  const PeopleCell& everyone = survey.everyone;
  std::vector<ModelEstimate> models;
  const auto add = [&](uint32_t model, const char* label, const SurveySample& of,
                       const SampleWeights& weights, const std::vector<CompletedCases>& sets) {
    const Share share =
        survey.accuracy.Correct(PooledEstimator(of, weights, sets, {}).All().prevalence);
    models.push_back({model, label, share.estimate, std::sqrt(share.variance), share.usual.lower,
                      share.usual.upper});
  };
  if (everyone.known() == 0) return models;
  const std::vector<CompletedCases> confirmed = {ConfirmedCases(sample)};
  const CompleteCases complete(sample);
  add(1, "Complete cases, with no weights", complete.sample, complete.weights, confirmed);
  if (everyone.missing > 0 && survey.imputed.empty()) return models;

  const std::vector<CompletedCases>& sets = survey.imputed.empty() ? confirmed : survey.imputed;
  Weighting how = survey.weighting;
  how.with_absent = true;
  Warnings repeated;
  // A population table need not cover those who stayed away.
  if (const absl::StatusOr<SampleWeights> weights = survey.Weigh(how, repeated); weights.ok()) {
    std::vector<CompletedCases> with_absent = sets;
    if (everyone.absent > 0 && everyone.positive > 0) {
      with_absent.resize(survey.imputations(), confirmed[0]);
      with_absent = ImputeAbsent(sample, std::move(with_absent), survey.seed);
    }
    add(2, "Everyone invited, with imputation", sample, *weights, with_absent);
  }
  add(3, "Participants, with imputation and weights", sample, survey.weights, sets);
  return models;
}

Warning WhomItCovers(const v1::Plan& plan, const AdjustedSurvey& survey,
                     const EstimateResult& result, const std::vector<std::string>& left_out) {
  if (survey.census) return {&kCoversCensus};
  Warning people = {&kCoversFrame};
  if (survey.weighting.listed) {
    people = {&kCoversListed};
  } else if (survey.weighting.eligible_share < 1) {
    people = {&kCoversShare, {{"percent", 100 * survey.weighting.eligible_share}}};
  }
  if (left_out.size() > 5) {
    people = {&kCoversWithoutMany, {{"people", people}, {"count", left_out.size()}}};
  } else if (!left_out.empty()) {
    people = {
        &kCoversWithout,
        {{"people", people}, {"joined", absl::StrJoin(left_out, " and ")}, {"strata", left_out}}};
  }
  if (!plan.ruled_out().empty()) people = {&kCoversNotRuledOut, {{"people", people}}};
  if (!result.complete && result.population_share < 1)
    people = {&kCoversSoFar, {{"people", people}}};
  return people;
}

std::vector<PlanDeparture> DeparturesOf(const v1::Plan& plan, const AdjustedSurvey& survey) {
  std::vector<PlanDeparture> departures;
  const auto compare = [&](const ChoiceInWords& planned, const Warning& used) {
    if (used.Text() == planned.words.Text()) return;
    departures.push_back({planned.choice,
                          planned.given ? std::optional(planned.words.Text()) : std::nullopt,
                          used.Text(), NoticeOf(planned.words), NoticeOf(used)});
  };
  const std::vector<ChoiceInWords> planned = DescribeChoices(plan.analysis());
  const std::vector<ChoiceInWords> used = DescribeChoices(survey.choices);
  for (size_t i = 0; i < used.size(); ++i) {
    Warning words = used[i].words;
    if (used[i].choice == std::string("post_stratify") && words.Text() == planned[i].words.Text() &&
        survey.choices.census().SerializeAsString() != plan.analysis().census().SerializeAsString())
      words = {&messages::kChoiceOfOtherCounts, {{"census", words}}};
    compare(planned[i], words);
  }
  const auto limits = [](LimitsMethod method) {
    return Warning{&messages::kChoiceOfLimits,
                   {{"method", kLimitsNames[static_cast<size_t>(method)]}}};
  };
  compare({"limits", limits(LimitsRuleOf(plan).method), true}, limits(survey.limits.method));
  return departures;
}

HeadlineChoices ChoicesShown(const AdjustedSurvey& survey) {
  const v1::Analysis& choices = survey.choices;
  return {survey.weighting.listed ? "listed" : "frame",
          choices.impute() || !choices.has_impute() ? "impute" : "negative",
          survey.weights.eligible_share,
          survey.census.has_value(),
          survey.accuracy.sensitivity,
          survey.accuracy.specificity,
          choices.has_sensitivity_of() ? std::optional(choices.sensitivity_of()) : std::nullopt,
          choices.has_specificity_of() ? std::optional(choices.specificity_of()) : std::nullopt,
          {choices.covariates().begin(), choices.covariates().end()}};
}

}  // namespace

void AddHeadline(const v1::Plan& plan, const AdjustedSurvey& survey, bool with_groups,
                 EstimateResult& result) {
  const PooledEstimate all =
      PooledEstimator(survey.sample(), survey.weights, survey.sets, survey.limits).All();
  result.groups = GroupsOf(survey, all, with_groups, result.warnings);
  const GroupRow& row = result.groups.front();
  Headline& headline = result.headline.emplace();
  headline.figures = HeadlineFigures{row.prevalence,   *row.lower,       *row.upper,    row.total,
                                     *row.total_lower, *row.total_upper, row.population};
  headline.standard_error = *row.standard_error;
  headline.usual_lower = *row.usual_lower;
  headline.usual_upper = *row.usual_upper;
  headline.final = result.complete && result.tally.pending == 0;
  for (size_t s = 0; s < survey.cells.strata.size(); ++s) {
    if (survey.weights.strata_lost[s] ||
        (result.complete && survey.sample().strata[s].population == 0))
      headline.strata_left_out.push_back(survey.cells.strata[s]);
  }
  headline.covers_notice = NoticeOf(WhomItCovers(plan, survey, result, headline.strata_left_out));
  headline.covers = headline.covers_notice.text;
  headline.estimator = survey.weights.form == survey.sample().form ? result.primary : "ratio";
  headline.choices = ChoicesShown(survey);
  headline.departures = DeparturesOf(plan, survey);
  headline.adjustments = LadderOf(survey, headline.figures);
  if (survey.sets.size() > 1) {
    headline.imputation =
        ImputationSummary{survey.imputations(), all.missing, all.missing_information,
                          all.imputation_error / survey.accuracy.youden()};
  }
  if (with_groups) result.outcomes = OutcomesOf(survey, result.warnings);
  if (with_groups) headline.models = ModelsOf(survey);
  WarnOfHeadline(plan, survey, all, headline, result.warnings);
}

}  // namespace caravan
