#include "server/output/analysis_methods.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

std::string WeightSentences(const EstimateResult& estimate) {
  const Headline& headline = *estimate.headline;
  const HeadlineChoices& choices = headline.choices;
  std::string text;
  if (!headline.strata_left_out.empty())
    absl::StrAppend(
        &text, "No PSU was reached in ", absl::StrJoin(headline.strata_left_out, " or "),
        choices.post_stratified ? ". " : ", whose people were left out of the target population. ");
  if (estimate.funnel) {
    text +=
        "Participants were weighted for non-participation within PSU, sex and age band. Those who "
        "screened negative "
        "and had no test were classed as negative. ";
  }
  if (choices.weights == "listed") {
    absl::StrAppend(&text, "Each PSU was weighted by the number of eligible people ",
                    estimate.households ? "estimated from its households" : "listed in it",
                    ", and not by its population in the frame. ");
  } else if (choices.eligible_share < 1 && !choices.post_stratified) {
    absl::StrAppend(&text, "The total takes ", 100 * choices.eligible_share,
                    "% of the frame's people to be eligible. ");
  }
  if (choices.post_stratified) {
    absl::StrAppend(
        &text,
        "The weights were post-stratified to an external table, of which the estimate covers ",
        Grouped(headline.figures.population), " people. ");
  }
  if (headline.estimator != estimate.primary)
    text +=
        "With these weights the headline takes the ratio form, whatever the planned estimator. ";
  return text;
}

std::string MissingSentences(const EstimateResult& estimate) {
  if (!estimate.unknown_results) return "";
  const std::string missing = absl::StrCat(
      "Results were missing for ",
      Counted(static_cast<int64_t>(estimate.tally.pending + estimate.tally.not_collected),
              "participant"),
      " (", Grouped(static_cast<double>(estimate.tally.pending)), " pending)");
  const Headline& headline = *estimate.headline;
  if (!headline.imputation) {
    return missing +
           (headline.choices.missing == "impute"
                ? "; too few were known to impute them, so they were not counted as cases. "
                : ", and were not counted as cases. ");
  }
  return absl::StrCat(missing, ". They were imputed ", headline.imputation->sets,
                      " times from a Bayesian logistic model on ",
                      estimate.funnel ? "sex, age band, screening result, " : "",
                      headline.choices.covariates.empty()
                          ? ""
                          : absl::StrCat("the answers to ",
                                         absl::StrJoin(headline.choices.covariates, " and "), ", "),
                      "stratum and class of sampling weight, with weak normal priors, and the "
                      "estimates were pooled by "
                      "Rubin's rules",
                      estimate.funnel ? " (WHO's Model 3; Floyd et al., 2013). " : ". ");
}

std::string AccuracySentence(const HeadlineChoices& choices) {
  const bool sized = choices.sensitivity_of || choices.specificity_of;
  if (choices.sensitivity == 1 && choices.specificity == 1 && !sized) return "";
  const auto basis = [](const std::optional<uint64_t>& people) {
    return people
               ? absl::StrCat(" (measured on ", Grouped(static_cast<double>(*people)), " people)")
               : " (taken as exact)";
  };
  return absl::StrCat(
      "Estimates were corrected for a sensitivity of ", choices.sensitivity,
      basis(choices.sensitivity_of), " and a specificity of ", choices.specificity,
      basis(choices.specificity_of), " (Rogan and Gladen, 1978)",
      sized ? ", and the limits allow for the error of those measurements. " : ". ");
}

}  // namespace

std::string AdjustmentSentences(const EstimateResult& estimate) {
  if (!estimate.headline) return "";
  return WeightSentences(estimate) + MissingSentences(estimate) +
         AccuracySentence(estimate.headline->choices);
}

std::string ReportingSentences(const v1::Plan& plan, const EstimateResult& estimate) {
  if (!estimate.headline) return "";
  std::string text;
  if (std::any_of(estimate.groups.begin(), estimate.groups.end(),
                  [](const GroupRow& row) { return row.reference; })) {
    text +=
        "Groups were estimated by the ratio form; limits of their differences and ratios were "
        "recovered from their "
        "logit limits (Zou and Donner, 2008). ";
  }
  std::vector<std::string> unplanned;
  for (const PlanDeparture& departure : estimate.headline->departures) {
    if (departure.planned) {
      absl::StrAppend(&text, "The plan specified ", *departure.planned,
                      "; the analysis departed from it, with ", departure.used, ". ");
    } else {
      unplanned.push_back(departure.used);
    }
  }
  if (!unplanned.empty())
    absl::StrAppend(&text, "The plan did not specify the following, chosen at analysis: ",
                    absl::StrJoin(unplanned, "; "), ". ");
  if (plan.has_analysis() && estimate.headline->departures.empty())
    text += "The analysis followed the plan. ";
  if (!estimate.headline->final) text += "The estimate is not final. ";
  return text;
}

}  // namespace caravan
