#include <algorithm>
#include <array>

#include "absl/strings/str_join.h"
#include "engine/estimation/interval.h"
#include "server/report/methods_text.h"

namespace caravan {
namespace {

void AddWeightMethods(const Findings& findings, std::vector<std::string>& text) {
  const EstimateResult& estimate = findings.estimate;
  const Headline& headline = *estimate.headline;
  const HeadlineChoices& choices = headline.choices;
  if (!headline.strata_left_out.empty()) {
    const Json strata = {{"strata", headline.strata_left_out}};
    text.push_back(choices.post_stratified
                       ? findings.Say("No PSU was reached in {strata|or}.", strata)
                       : findings.Say("No PSU was reached in {strata|or}, whose people were left "
                                      "out of the target population.",
                                      strata));
  }
  if (estimate.funnel) {
    text.push_back(findings.Say(
        "Participants were weighted for non-participation within PSU, sex and age "
        "band. Those who screened negative and had no test were classed as negative."));
  }
  if (choices.weights == "listed") {
    text.push_back(estimate.households
                       ? findings.Say("Each PSU was weighted by the number of eligible people "
                                      "estimated from its households, and not by its population in "
                                      "the frame.")
                       : findings.Say("Each PSU was weighted by the number of eligible people "
                                      "listed in it, and not by its population in the frame."));
  } else if (choices.eligible_share < 1 && !choices.post_stratified) {
    text.push_back(
        findings.Say("The total takes {percent|g}% of the frame’s people to be eligible.",
                     {{"percent", 100 * choices.eligible_share}}));
  }
  if (choices.post_stratified) {
    text.push_back(
        findings.Say("The weights were post-stratified to an external table, of which "
                     "the estimate covers {people|,} people.",
                     {{"people", headline.figures.population}}));
  }
  if (headline.estimator != estimate.primary) {
    text.push_back(
        findings.Say("With these weights the main estimate takes the ratio form, "
                     "whatever the planned estimator."));
  }
}

void AddMissingMethods(const Findings& findings, std::vector<std::string>& text) {
  const EstimateResult& estimate = findings.estimate;
  const Headline& headline = *estimate.headline;
  if (!estimate.unknown_results) return;
  text.push_back(findings.Say(
      "Results were missing for {people} (still pending: {pending}).",
      {{"people", findings.People(estimate.tally.pending + estimate.tally.not_collected)},
       {"pending", findings.Count(estimate.tally.pending)}}));
  if (!headline.imputation) {
    text.push_back(headline.choices.missing == "impute"
                       ? findings.Say("Too few were known to impute them, so they were not counted "
                                      "as cases.")
                       : findings.Say("They were not counted as cases."));
    return;
  }
  std::vector<std::string> terms;
  if (estimate.funnel) terms.push_back(findings.Say("sex, age band, screening result"));
  if (!headline.choices.covariates.empty()) {
    terms.push_back(
        findings.Say("the answers to {questions}",
                     {{"questions", findings.language.List(headline.choices.covariates)}}));
  }
  terms.push_back(findings.Say("stratum and class of sampling weight"));
  text.push_back(findings.Say(
      "They were imputed {sets|,} times from a Bayesian logistic model on {terms}, with weak "
      "normal priors, and the estimates were pooled by Rubin’s rules.",
      {{"sets", headline.imputation->sets}, {"terms", absl::StrJoin(terms, ", ")}}));
  if (estimate.funnel) text.push_back(findings.Say("This is WHO’s Model 3 (Floyd et al., 2013)."));
}

void AddAccuracyMethods(const Findings& findings, std::vector<std::string>& text) {
  const HeadlineChoices& choices = findings.estimate.headline->choices;
  const bool sized = choices.sensitivity_of || choices.specificity_of;
  if (choices.sensitivity == 1 && choices.specificity == 1 && !sized) return;
  const auto figure = [&](double value, const std::optional<uint64_t>& people) {
    const Json values = {{"value", value}, {"people", people.value_or(0)}};
    return people ? findings.Say("{value|g} (measured on {people|,} people)", values)
                  : findings.Say("{value|g} (taken as exact)", values);
  };
  text.push_back(findings.Say(
      "Estimates were corrected for a sensitivity of {sensitivity} and a specificity of "
      "{specificity} (Rogan and Gladen, 1978).",
      {{"sensitivity", figure(choices.sensitivity, choices.sensitivity_of)},
       {"specificity", figure(choices.specificity, choices.specificity_of)}}));
  if (sized) text.push_back(findings.Say("The limits allow for the error of those measurements."));
}

std::string LimitsMethodSentence(const Findings& findings) {
  const LimitsMethod method = *LimitsNamed(findings.estimate.limits);
  const double clustering = findings.plan.clustering();
  const Json values = {{"k", clustering > 0 ? clustering : 1}};
  if (findings.estimate.tally.cases == 0) {
    return method == LimitsMethod::kResidualGamma
               ? findings.Say(
                     "With no case found, the upper 95% limit is the negative binomial "
                     "one for a between-PSU coefficient of variation of {k|g}.",
                     values)
               : findings.Say("With no case found, the upper 95% limit is the exact binomial one.");
  }
  constexpr std::array kHow = {
      Translatable("95% confidence limits use Student’s t on the logit scale."),
      Translatable("95% confidence limits are corrected for skewness (Hall, 1992)."),
      Translatable("95% confidence limits are gamma limits (Fay and Feuer, 1997), with PSUs as the "
                   "units."),
      Translatable("95% confidence limits use Student’s t on the logit scale, with a variance no "
                   "less than that of a between-PSU coefficient of variation of {k|g}."),
      Translatable("95% confidence limits are gamma limits (after Fay and Feuer, 1997), whose "
                   "upper one allows for a cluster that the sample missed."),
      Translatable("95% confidence limits are gamma limits (Fay and Feuer, 1997) on the PSUs’ "
                   "residuals, with Student’s t.")};
  static_assert(kHow.size() == kLimitsNames.size());
  return findings.Say(kHow[static_cast<size_t>(method)], values);
}

}  // namespace

std::vector<std::string> AnalysisMethods(const Findings& findings) {
  const std::vector<GroupRow>& groups = findings.estimate.groups;
  std::vector<std::string> text;
  AddWeightMethods(findings, text);
  AddMissingMethods(findings, text);
  AddAccuracyMethods(findings, text);
  text.push_back(LimitsMethodSentence(findings));
  if (std::any_of(groups.begin(), groups.end(),
                  [](const GroupRow& row) { return row.reference; })) {
    text.push_back(
        findings.Say("Groups were estimated by the ratio form; limits of their differences and "
                     "ratios were recovered from their logit limits (Zou and Donner, 2008)."));
  }
  if (!findings.estimate.headline->final)
    text.push_back(findings.Say("The estimate is not final."));
  return text;
}

}  // namespace caravan
