#include <algorithm>
#include <cmath>

#include "server/analysis/headline.h"

namespace caravan {
namespace {

constexpr WarningKind kListsDifferInSize = {
    "lists_differ_in_size",
    "the teams listed {listed|%} as many eligible people as the frame has in those PSUs, while the "
    "total takes "
    "{assumed|%}. If they listed whole PSUs, give --weights listed, or --eligible-share; if only a "
    "part of each, "
    "the frame's weights are right"};
constexpr WarningKind kListsDifferInShape = {
    "lists_differ_in_shape",
    "the lists and the frame disagree on the sizes of PSUs, and it matters: the confirmed cases "
    "give {frame|,.1} per "
    "100,000 with --weights frame, and {listed|,.1} with --weights listed. The second is right if "
    "the frame is out of "
    "date and whole PSUs were listed"};
constexpr WarningKind kListsMayBeSegments = {
    "lists_may_be_segments",
    "the lists hold only {listed|%} as many people as the frame; if teams listed only a part of "
    "each PSU, listed "
    "weights are wrong and the total is far too low"};
constexpr WarningKind kPsusWithoutList = {
    "psus_without_list",
    "the eligible were not counted in {count|PSU}; each takes the others' ratio of list to frame"};
constexpr WarningKind kShareUnused = {
    "eligible_share_unused", "the eligible share is not used, since {instead} count the eligible"};
constexpr WarningKind kFrameTakenAsEligible = {
    "frame_taken_as_eligible",
    "only those aged {age} and over are eligible, but the total is for all the frame's people; "
    "unless the frame "
    "counts only the eligible, give --eligible-share"};
constexpr WarningKind kStrataLeftOut = {
    "strata_left_out",
    "no PSU was reached in {strata}, so the survey says nothing of the people there"};
constexpr WarningKind kMissingAmongExamined = {
    "missing_among_examined",
    "counts alone do not say who needed a test, so each of {count|missing result} is imputed like "
    "anyone examined. "
    "That is too low if only those who screened positive give a specimen: give their number as the "
    "trigger, or record "
    "people"};
constexpr WarningKind kMuchImputed = {"much_imputed",
                                      "{share|%} of the tests have no result, so the headline "
                                      "leans on the imputation; it is wrong if positive results "
                                      "come sooner or later than negative ones"};
constexpr WarningKind kDominantPsu = {"dominant_psu",
                                      "PSU {units} alone gives {share|%} of the variation between "
                                      "PSUs, and so sets the width of the limits; check its "
                                      "counts and its population"};
constexpr WarningKind kTooSkewed = {"too_skewed",
                                    "the cases lie in so few PSUs that no 95% limits can be "
                                    "trusted: the sample may have missed others like them, and "
                                    "the truth may lie above the upper limit"};
constexpr WarningKind kDeparture = {
    "departure_from_plan",
    "the plan says {planned}, and this estimate has {used}; a report must say so"};

constexpr double kTolerance = 0.1;

void WarnOfLists(const v1::Plan& plan, const AdjustedSurvey& survey, Warnings& warnings) {
  const SurveySample& sample = survey.sample();
  const Weighting& how = survey.weighting;
  if (survey.choices.has_eligible_share() && (how.listed || survey.census))
    warnings.push_back(
        {&kShareUnused,
         {{"instead", survey.census ? "the population table's rows" : "the lists"}}});
  const bool frame_gives_total = !how.listed && !survey.census;
  const std::optional<double> listed = ListedOverFrame(sample);
  if (frame_gives_total && listed && std::abs(*listed / how.eligible_share - 1) > kTolerance) {
    warnings.push_back(
        {&kListsDifferInSize, {{"listed", *listed}, {"assumed", how.eligible_share}}});
  } else if (frame_gives_total && !listed && plan.min_age() > 0 &&
             !survey.choices.has_eligible_share()) {
    warnings.push_back({&kFrameTakenAsEligible, {{"age", plan.min_age()}}});
  }
  if (!listed) return;
  if (how.listed) {
    int64_t without = 0;
    for (size_t h = 0; h < sample.psus.size(); ++h)
      without += survey.weights.psus[h].examined > 0 && !sample.psus[h].listed ? 1 : 0;
    if (without > 0) warnings.push_back({&kPsusWithoutList, {{"count", without}}});
    const bool few_eligible = plan.eligibility().has_max_age() || plan.eligibility().sex() != 0;
    if (*listed < 0.25 && !few_eligible)
      warnings.push_back({&kListsMayBeSegments, {{"listed", *listed}}});
    return;
  }
  const std::vector<CompletedCases> confirmed = {ConfirmedCases(sample)};
  const auto rate = [&](bool by_lists) {
    SampleWeights weights = WeighSample(sample, {.listed = by_lists});
    weights.form = EstimatorForm::kRatio;
    return 1e5 * PooledEstimator(sample, weights, confirmed, {}).All().prevalence.estimate;
  };
  const double by_frame = rate(false);
  if (const double by_lists = rate(true); std::abs(by_lists - by_frame) > kTolerance * by_frame)
    warnings.push_back({&kListsDifferInShape, {{"frame", by_frame}, {"listed", by_lists}}});
}

}  // namespace

void WarnOfHeadline(const v1::Plan& plan, const AdjustedSurvey& survey, const PooledEstimate& all,
                    const Headline& headline, Warnings& warnings) {
  if (!plan.clusters().people()) WarnOfLists(plan, survey, warnings);
  // A family that leaves a stratum out of its own estimates has said so.
  const std::vector<bool>& lost = survey.weights.strata_lost;
  if (std::count(lost.begin(), lost.end(), true) > 0)
    warnings.push_back({&kStrataLeftOut, {{"strata", headline.strata_left_out}}});
  if (headline.imputation) {
    const PeopleCell& everyone = survey.everyone;
    if (const double count = survey.cells.missing_among_examined; count > 0)
      warnings.push_back({&kMissingAmongExamined, {{"count", std::llround(count)}}});
    if (const double share = everyone.missing / (everyone.participants() - everyone.cleared);
        share > 1.0 / 3)
      warnings.push_back({&kMuchImputed, {{"share", share}}});
  }
  // One person can hardly be checked as a PSU is, and any rare result looks skewed among people.
  if (all.confirmed > 0 && !plan.clusters().people()) {
    if (all.dominant) {
      warnings.push_back({&kDominantPsu,
                          {{"units", Json::array({survey.cells.psus[all.dominant->index]})},
                           {"share", all.dominant->share}}});
    }
    if (all.too_skewed) warnings.push_back({&kTooSkewed});
  }
  for (const PlanDeparture& departure : headline.departures) {
    if (departure.planned)
      warnings.push_back({&kDeparture,
                          {{"planned", *departure.planned},
                           {"used", departure.used},
                           {"planned_choice", ToJson(departure.planned_notice)},
                           {"used_choice", ToJson(departure.used_notice)}}});
  }
}

}  // namespace caravan
