#include "server/output/comparison_text.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "server/output/comparison_figures.h"
#include "server/output/html.h"
#include "server/output/json_words.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

std::string WithError(std::optional<double> value, std::optional<double> error, double scale,
                      int decimals, const char* unit = "") {
  if (!value) return "-";
  const std::string text = Grouped(scale * *value, decimals) + unit;
  return error.value_or(0) == 0 ? text : text + " ± " + Grouped(scale * *error, decimals);
}

std::string WholeText(std::optional<double> value) { return WithError(value, {}, 1, 0); }
std::string ShareText(std::optional<double> share, std::optional<double> error = {}) {
  return WithError(share, error, 100, 1, "%");
}

std::string Opening(const ComparisonResult& comparison) {
  const TruthSummary& cases = comparison.cases;
  const SimulatedCosts& costs = comparison.costs;
  const char* held = comparison.hold == "cost" ? ", and the others are sized to cost as much"
                                               : ", and the others are sized to visit as many";
  return absl::StrFormat(
      "Each design ran %s times against %s: %s cases among %s people (%s per 100,000; k = %.2f, "
      "chance included). "
      "The WHO design is Pareto sampling of %s PSUs%s. Each ± is a Monte Carlo standard error. A "
      "survey costs %s, and %s for each PSU%s and %s for each person.",
      Grouped(comparison.reps), cases.source, Grouped(cases.truth), Grouped(cases.population),
      PerHundredThousand(cases.prevalence), cases.k, Grouped(comparison.compared.who.size),
      comparison.hold ? held : "", Grouped(costs.fixed), Grouped(costs.per_psu),
      absl::StrCat(costs.route_discount > 0
                       ? absl::StrCat(" (", 100 * costs.route_discount, "% less along a route)")
                       : "",
                   costs.per_distance > 0
                       ? ", " + Grouped(costs.per_distance, 2) + " for each unit of distance"
                       : "",
                   costs.per_hour > 0
                       ? ", " + Grouped(costs.per_hour, 2) + " for each hour of driving"
                       : ""),
      Grouped(costs.per_person, 2));
}

std::vector<std::string> Verdicts(const ComparisonResult& comparison) {
  std::vector<std::string> verdicts;
  for (const auto& [name, design] : comparison.compared.designs) {
    if (design.verdict) verdicts.push_back(name + ". " + design.verdict->text);
  }
  return verdicts;
}

TextRows FieldRows(const ComparisonResult& comparison) {
  TextRows rows = {{"Design", "", "Mean", "5% to 95%", "Times WHO's"}};
  for (const auto& [name, design] : NamedDesigns(comparison.compared)) {
    std::string label = absl::StrCat(name, ", size ", Grouped(design.size));
    for (const FieldQuantity& quantity : FieldQuantities()) {
      const SimulatedSpread* one = quantity.of(design);
      if (one == nullptr) continue;
      rows.push_back({std::exchange(label, ""),
                      absl::StrCat(quantity.title,
                                   quantity.is_distance ? ", " + comparison.distance_unit : ""),
                      WithError(one->mean, one->error, 1, one->mean < 1000 ? 1 : 0),
                      WholeText(one->p5) + " to " + WholeText(one->p95),
                      WithError(one->ratio, one->ratio_error, 1, 3)});
    }
  }
  return rows;
}

TextRows AccuracyRows(const ComparisonResult& comparison) {
  TextRows rows = {
      {"Design", "Estimator", "Bias", "RMSE", "Times WHO's", "Coverage", "Width", "Times WHO's"}};
  for (const auto& [name, design] : NamedDesigns(comparison.compared)) {
    std::string label = name;
    for (const auto& [estimator, one] : design.estimators) {
      rows.push_back({std::exchange(label, ""), estimator, ShareText(one.bias, one.bias_error),
                      ShareText(one.rmse, one.rmse_error),
                      WithError(one.rmse_ratio, one.rmse_ratio_error, 1, 2),
                      ShareText(one.coverage, one.coverage_error),
                      ShareText(one.width, one.width_error),
                      WithError(one.width_ratio, one.width_ratio_error, 1, 2)});
    }
  }
  return rows;
}

std::string AccuracyKey(const ComparisonResult& comparison) {
  return absl::StrCat("Bias, RMSE and the width of the 95% limits (", comparison.limits,
                      ") are shares of the truth.");
}

TextRows SweepRows(const std::vector<SweepResult>& sweep) {
  TextRows rows = {{"Setting", "Design", "PSUs", "Cases", "Times WHO's", "RMSE", "Times WHO's",
                    "Coverage", "Cost per case"}};
  for (const SweepResult& point : sweep) {
    std::string label = SettingsText(point.settings);
    for (const auto& [name, design] : NamedDesigns(point.compared)) {
      const SimulatedAccuracy& one = design.primary_accuracy();
      rows.push_back({std::exchange(label, ""), name, Grouped(design.mean_size, 1),
                      Grouped(design.mean_cases, 1),
                      WithError(design.cases.ratio, design.cases.ratio_error, 1, 2),
                      ShareText(one.rmse), WithError(one.rmse_ratio, one.rmse_ratio_error, 1, 2),
                      ShareText(one.coverage), WholeText(design.cost_per_case.mean)});
    }
  }
  return rows;
}

std::string Unbroken(const std::string& html) { return absl::StrReplaceAll(html, {{" ± ", "±"}}); }

}  // namespace

std::string ComparisonText(const ComparisonResult& comparison) {
  std::string text = absl::StrCat(absl::StrReplaceAll(Opening(comparison), {{". ", ".\n"}}), "\n\n",
                                  AlignedText(FieldRows(comparison), "llrrr"), "\n",
                                  AlignedText(AccuracyRows(comparison), "llrrrrrr"),
                                  AccuracyKey(comparison), "\n");
  if (comparison.sweep) text += "\n" + AlignedText(SweepRows(*comparison.sweep), "llrrrrrrr");
  const std::vector<std::string> verdicts = Verdicts(comparison);
  return verdicts.empty() ? text : absl::StrCat(text, "\n", absl::StrJoin(verdicts, "\n"), "\n");
}

std::string ComparisonPage(const ComparisonResult& comparison) {
  std::string ranges;
  for (const FieldQuantity& quantity : FieldQuantities())
    ranges += RangeFigure(comparison.compared, quantity);
  return HtmlPage(
      comparison.survey + ": designs compared",
      absl::StrCat(
          Paragraph(Opening(comparison)),
          Section("Would adapting pay?", HtmlList(Verdicts(comparison))),
          Section("Warnings", HtmlList(WarningTexts(comparison.warnings))),
          Section("Against the WHO design",
                  TradeFigure(comparison.compared) + RatiosFigure(comparison.compared)),
          Section("Accuracy", Unbroken(HtmlTable(AccuracyRows(comparison))) +
                                  Paragraph(AccuracyKey(comparison))),
          Section(
              "Field work",
              Paragraph(
                  "Thick lines hold half of the surveys, and thin ones 90%. Dots are medians.") +
                  ranges + HtmlTable(FieldRows(comparison))),
          Section("Other settings", comparison.sweep
                                        ? SweepFigures(*comparison.sweep) +
                                              Unbroken(HtmlTable(SweepRows(*comparison.sweep)))
                                        : "")));
}

}  // namespace caravan
