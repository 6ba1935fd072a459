#include "server/output/headline_text.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "server/output/estimate_text.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

constexpr const char* kTooLittleData = "too little data";

std::string DifferenceText(const std::optional<ContrastRow>& difference) {
  if (!difference) return kTooLittleData;
  return absl::StrCat(RateText(difference->estimate), " (", LimitsText(*difference), ")");
}

std::string RatioText(const std::optional<ContrastRow>& ratio) {
  if (!ratio) return "-";
  return absl::StrCat(Grouped(ratio->estimate, 2), " (", Grouped(ratio->lower, 2), " to ",
                      Grouped(ratio->upper, 2), ")");
}

const char* VerdictOnChange(const ContrastRow& difference) {
  if (difference.upper < 0) return "The prevalence is lower in the second survey.";
  if (difference.lower > 0) return "The prevalence is higher in the second survey.";
  return "The limits include no change, so the surveys cannot tell whether there was one.";
}

}  // namespace

std::string PrevalenceText(const Headline& headline) {
  return RateText(headline.figures.prevalence) + " cases per 100,000";
}

std::string PrevalenceLimitsText(const Headline& headline) {
  return absl::StrCat("(95% limits ", LimitsText(headline.figures), ")");
}

std::string TotalText(const Headline& headline) {
  const HeadlineFigures& figures = headline.figures;
  const std::string usual =
      RateText(headline.usual_lower) + " to " + RateText(headline.usual_upper);
  return absl::StrCat("That is ", Grouped(figures.total), " cases (", Grouped(figures.total_lower),
                      " to ", Grouped(figures.total_upper), ") among ", Grouped(figures.population),
                      " ", headline.covers, ".\n",
                      usual == LimitsText(figures)
                          ? ""
                          : "WHO’s usual (logit) limits are " + usual + " per 100,000.\n");
}

TextRows LadderRows(const Headline& headline) {
  TextRows rows = {{"Step by step", "Per 100,000", "Total cases", "Population"}};
  for (const AdjustmentStep& step : headline.adjustments)
    rows.push_back(
        {step.label, RateText(step.prevalence), Grouped(step.total), Grouped(step.population)});
  return rows;
}

TextRows ModelRows(const Headline& headline) {
  // With nothing missing and nobody absent, the models have nothing to differ in but the weights.
  const bool matter = std::any_of(headline.adjustments.begin(), headline.adjustments.end(),
                                  [](const AdjustmentStep& step) {
                                    return step.step == "participation" || step.step == "missing";
                                  });
  if (headline.models.empty() || !(matter || headline.choices.missing == "negative")) return {};
  TextRows rows = {{"WHO’s models", "Per 100,000", "Logit limits"}};
  for (const ModelEstimate& model : headline.models)
    rows.push_back({absl::StrCat(model.model, ". ", model.label), RateText(model.prevalence),
                    LimitsText(model)});
  return rows;
}

std::string GroupName(const std::string& by, const std::string& group) {
  if (by == "all" || absl::StrContains(by, ':')) return group;
  return absl::StrCat(absl::StrReplaceAll(by, {{"age_band", "age"}, {"_", " "}}), " ", group);
}

std::string OutcomeText(const FurtherOutcome& outcome) {
  const double missing = outcome.groups.front().missing;
  return absl::StrCat(
      "Further outcome ", outcome.outcome, outcome.label.empty() ? "" : " (" + outcome.label + ")",
      ".",
      missing == 0 ? ""
                   : absl::StrCat(" Missing answers: ", Grouped(missing),
                                  outcome.imputed ? ", imputed." : ", counted as negative."));
}

TextRows GroupRows(const std::vector<GroupRow>& groups) {
  TextRows rows = {{"Group", "Examined", "Cases", "Per 100,000", "95% limits", "Total cases",
                    "95% limits", "Design effect"}};
  for (const GroupRow& group : groups) {
    const bool few = group.too_little_data;
    rows.push_back({GroupName(group.by, group.group), Grouped(group.examined), Grouped(group.cases),
                    RateText(group.prevalence), few ? kTooLittleData : LimitsText(group),
                    Grouped(group.total),
                    few ? "-" : Grouped(*group.total_lower) + " to " + Grouped(*group.total_upper),
                    group.design_effect ? Grouped(*group.design_effect, 2) : "-"});
  }
  return rows;
}

TextRows ContrastRows(const std::vector<GroupRow>& groups) {
  TextRows rows = {{"Group", "Against", "Difference per 100,000", "Ratio"}};
  for (const GroupRow& group : groups) {
    if (!group.reference) continue;
    rows.push_back({GroupName(group.by, group.group), *group.reference,
                    DifferenceText(group.difference), RatioText(group.ratio)});
  }
  return rows.size() > 1 ? rows : TextRows();
}

std::string SurveyChangeText(const SurveyChange& change) {
  std::string text;
  for (const auto& [which, one] :
       {std::pair("First:  ", &change.first), {"Second: ", &change.second}}) {
    absl::StrAppend(&text, which, one->survey, ", ", PrevalenceText(one->headline), " ",
                    PrevalenceLimitsText(one->headline), "\n");
  }
  TextRows rows = {
      {"Group", "First", "Second", "Second less first, per 100,000", "Second over first"}};
  for (const GroupChange& group : change.groups) {
    rows.push_back({GroupName(group.by, group.group), RateText(group.first), RateText(group.second),
                    DifferenceText(group.difference), RatioText(group.ratio)});
  }
  return absl::StrCat(text, VerdictOnChange(*change.difference), "\n\n", AlignedText(rows, "lrrrr"),
                      "\nThe 95% limits in brackets come from each survey’s logit limits.\n");
}

}  // namespace caravan
