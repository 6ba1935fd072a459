// The overall prevalence: WHO's models, the steps to the main estimate, and the other estimators.
#include <array>
#include <cmath>

#include "server/report/sections.h"

namespace caravan {
namespace {

void AddModelsTable(const Findings& findings, ReportPage& page) {
  constexpr std::array kModels = {
      Translatable("Model 1: those with a known result, with no weights"),
      Translatable("Model 2: everyone invited, with missing results imputed"),
      Translatable("Model 3: participants, with missing results imputed, and weights")};
  const Headline& headline = *findings.estimate.headline;
  TextRows rows = {
      {findings.Say("Model"), findings.Say("Cases per 100,000"), findings.Say("95% limits")}};
  for (const ModelEstimate& model : headline.models) {
    rows.push_back({findings.Say(kModels.at(model.model - 1)), findings.Rate(model.prevalence),
                    findings.Limits(model)});
  }
  rows.push_back({findings.Say("This survey’s main estimate"),
                  findings.Rate(headline.figures.prevalence), findings.Limits(headline.figures)});
  page.Lead(findings.Say(
      "The World Health Organization (WHO) asks for three analyses, and recommends the third. If "
      "they agree, missing results and absent people matter little. To impute a result is to "
      "estimate it from those of similar people."));
  std::string note = findings.Say(
      "The three models have WHO’s usual limits, on the logit scale. The methods say how the main "
      "estimate’s limits were found.");
  if (Adapts(findings.plan.design()) || findings.plan.has_waves()) {
    absl::StrAppend(&note, " ",
                    findings.Say("This design visits more places where there are cases, so Model 1 "
                                 "tends to be too high."));
  }
  page.Table(findings.Say("Prevalence under WHO’s three models"), rows, note);
}

void AddLadderTable(const Findings& findings, ReportPage& page) {
  TextRows rows = {{findings.Say("Step"), findings.Say("Cases per 100,000"),
                    findings.Say("Total cases"), findings.Say("Population")}};
  for (const AdjustmentStep& step : findings.estimate.headline->adjustments) {
    rows.push_back({findings.language.Name("step", step.step), findings.Rate(step.prevalence),
                    findings.Total(step.total), findings.Whole(step.population)});
  }
  page.Table(findings.Say("From the crude figure to the main estimate"), rows,
             findings.Say("Each row includes the adjustments above it. The last row is the main "
                          "estimate."));
}

void AddEstimatorsTable(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  const Language& language = findings.language;
  TextRows rows = {{findings.Say("Estimator"), findings.Say("What it does"),
                    findings.Say("Cases per 100,000"), findings.Say("95% limits"),
                    findings.Say("Total cases"), findings.Say("Its standard error")}};
  for (const auto& [name, one] : estimate.totals.whole.estimates) {
    const bool primary = name == estimate.primary;
    const std::string title = language.Name("estimator", name);
    rows.insert(primary ? rows.begin() + 1 : rows.end(),
                {primary ? findings.Say("{estimator} (planned)", {{"estimator", title}}) : title,
                 language.Name("estimator_meaning", name), findings.Rate(one.prevalence),
                 findings.Limits(one), findings.Total(one.total),
                 one.variance ? findings.Total(std::sqrt(*one.variance)) : kNoFigure});
  }
  std::string note = findings.Say(
      "An estimator is a formula that turns the sample into a figure for the population. These use "
      "only the confirmed cases and the frame’s populations.");
  if (const auto& variance = estimate.totals.paper_variance) {
    absl::StrAppend(&note, " ",
                    findings.Say("Equation 13 of Liu et al., which counts the second stage twice, "
                                 "gives the unbiased total a standard error of {error}.",
                                 {{"error", findings.Total(std::sqrt(*variance))}}));
  }
  page.Table(findings.Say("The design’s own estimators"), rows, note, 2);
}

}  // namespace

void AddPrevalenceSection(const Findings& findings, ReportPage& page) {
  const std::optional<Headline>& headline = findings.estimate.headline;
  if (!headline || (headline->models.empty() && findings.hiding.active())) return;
  page.Heading(findings.Say("Prevalence"));
  if (!headline->models.empty()) AddModelsTable(findings, page);
  if (findings.hiding.active()) return;
  AddLadderTable(findings, page);
  AddEstimatorsTable(findings, page);
}

}  // namespace caravan
