#include <array>

#include "absl/strings/str_cat.h"
#include "engine/estimation/interval.h"
#include "server/planning/planning.h"
#include "server/report/methods_text.h"

namespace caravan {
namespace {

std::string CensusChoiceWords(const Language& language, const v1::Analysis& choices) {
  if (!choices.has_census()) return language.Say("no post-stratification");
  const v1::Census& census = choices.census();
  double people = 0;
  for (const v1::Census::Cell& cell : census.cells()) people += cell.people();
  std::vector<std::string> parts;
  if (census.by_stratum()) parts.push_back(language.Say("by stratum"));
  if (census.by_sex()) parts.push_back(language.Say("by sex"));
  if (census.by_age()) parts.push_back(language.Say("by age band"));
  return absl::StrCat(
      language.Say("post-stratification to a table of {people|,} people", {{"people", people}}),
      parts.empty() ? "" : " ", language.List(parts));
}

std::string AccuracyChoiceWords(const Language& language, const char* english, bool given,
                                double value, uint64_t people) {
  const Json values = {{"value", given ? value : 1}, {"people", people}};
  return language.Say(
      english,
      {{"value", people > 0 ? language.Say("{value|g} (measured on {people|,} people)", values)
                            : language.Fill("{value|g}", values)}});
}

// `choice` is that of a PlanDeparture.
std::string ChoiceWords(const Language& language, const std::string& choice,
                        const v1::Analysis& choices, LimitsMethod limits) {
  if (choice == "weights")
    return choices.listed_weights() ? language.Say("listed weights")
                                    : language.Say("frame weights");
  if (choice == "eligible_share") {
    return language.Say("an eligible share of {share|g}",
                        {{"share", choices.has_eligible_share() ? choices.eligible_share() : 1}});
  }
  if (choice == "missing") {
    return choices.impute() || !choices.has_impute()
               ? language.Say("imputing missing results")
               : language.Say("counting missing results as negative");
  }
  if (choice == "imputations") {
    return language.Say(
        "{sets|,} imputations",
        {{"sets", choices.has_imputations() ? choices.imputations() : kUsualImputations}});
  }
  if (choice == "post_stratify") return CensusChoiceWords(language, choices);
  if (choice == "sensitivity") {
    return AccuracyChoiceWords(language, Translatable("a sensitivity of {value}"),
                               choices.has_sensitivity(), choices.sensitivity(),
                               choices.sensitivity_of());
  }
  if (choice == "specificity") {
    return AccuracyChoiceWords(language, Translatable("a specificity of {value}"),
                               choices.has_specificity(), choices.specificity(),
                               choices.specificity_of());
  }
  if (choice == "impute_from") {
    const std::vector<std::string> questions(choices.covariates().begin(),
                                             choices.covariates().end());
    return questions.empty() ? language.Say("no answer as a covariate")
                             : language.Say("imputing also from {questions}",
                                            {{"questions", language.List(questions)}});
  }
  constexpr std::array kLimits = {Translatable("limits on the logit scale"),
                                  Translatable("limits corrected for skewness"),
                                  Translatable("gamma limits"),
                                  Translatable("logit limits with a least variance"),
                                  Translatable("gamma limits that allow for a missed cluster"),
                                  Translatable("gamma limits on the PSUs’ residuals")};
  static_assert(kLimits.size() == kLimitsNames.size());
  return language.Say(kLimits[static_cast<size_t>(limits)]);
}

// Those that were asked for, less any that the data could not serve.
v1::Analysis ChoicesCarriedOut(const Findings& findings) {
  const HeadlineChoices& done = findings.estimate.headline->choices;
  v1::Analysis choices = findings.choices;
  choices.set_listed_weights(done.weights == "listed");
  if (!done.post_stratified) choices.clear_census();
  choices.mutable_covariates()->Assign(done.covariates.begin(), done.covariates.end());
  return choices;
}

}  // namespace

std::vector<std::string> DepartureMethods(const Findings& findings) {
  const Language& language = findings.language;
  const v1::Plan& plan = findings.plan;
  const std::vector<PlanDeparture>& departures = findings.estimate.headline->departures;
  const v1::Analysis done = ChoicesCarriedOut(findings);
  std::vector<std::string> text;
  std::string unplanned;
  for (const PlanDeparture& departure : departures) {
    const std::string planned =
        ChoiceWords(language, departure.choice, plan.analysis(), LimitsRuleOf(plan).method);
    std::string used =
        ChoiceWords(language, departure.choice, done, *LimitsNamed(findings.estimate.limits));
    if (used == planned) used = language.Say("a table with other counts");
    if (departure.planned) {
      text.push_back(
          language.Say("The plan specified {planned}; the analysis departed from it, with {used}.",
                       {{"planned", planned}, {"used", used}}));
    } else {
      unplanned = unplanned.empty()
                      ? used
                      : language.Say("{first}; {next}", {{"first", unplanned}, {"next", used}});
    }
  }
  if (!unplanned.empty()) {
    text.push_back(
        language.Say("The plan did not specify the following, chosen at analysis: {choices}.",
                     {{"choices", unplanned}}));
  }
  if (plan.has_analysis() && departures.empty())
    text.push_back(language.Say("The analysis followed the plan."));
  return text;
}

}  // namespace caravan
