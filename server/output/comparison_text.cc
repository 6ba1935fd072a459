#include "server/output/comparison_text.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "server/output/comparison_figures.h"
#include "server/output/html.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 6> kQuantities = {
    {{"psus", "PSUs visited"},
     {"examined", "People examined"},
     {"cases", "Cases found"},
     {"distance", "Distance"},
     {"cost", "Cost"},
     {"cost_per_case", "Cost per case"}}};

std::string WithError(const Json& value, const Json& error, double scale, int decimals,
                      const char* unit = "") {
  if (value.is_null()) return "-";
  const std::string text = Grouped(scale * value.get<double>(), decimals) + unit;
  return error.is_null() || error == 0
             ? text
             : text + " ± " + Grouped(scale * error.get<double>(), decimals);
}

std::string Opening(const Json& comparison) {
  const Json& costs = comparison["costs"];
  return absl::StrFormat(
      "Each design ran %s times against %s: %s cases among %s people (%s per 100,000; k = %.2f, "
      "chance included). "
      "The WHO design is Pareto sampling of %s PSUs%s. Each ± is a Monte Carlo standard error. A "
      "survey costs %s, and %s for each PSU%s and %s for each person.",
      Shown(comparison["reps"]), Shown(comparison["source"]), Shown(comparison["truth"]),
      Shown(comparison["population"]), PerHundredThousand(comparison["prevalence"]),
      comparison["k"].get<double>(), Shown(comparison["who"]["size"]),
      comparison["hold"].is_null()
          ? ""
          : (comparison["hold"] == "cost" ? ", and the others are sized to cost as much"
                                          : ", and the others are sized to visit as many"),
      Shown(costs["fixed"]), Shown(costs["per_psu"]),
      absl::StrCat(costs["route_discount"] > 0
                       ? absl::StrCat(" (", 100 * costs["route_discount"].get<double>(),
                                      "% less along a route)")
                       : "",
                   costs["per_distance"] > 0
                       ? ", " + Grouped(costs["per_distance"], 2) + " for each unit of distance"
                       : ""),
      Grouped(costs["per_person"], 2));
}

std::vector<std::string> Verdicts(const Json& comparison) {
  std::vector<std::string> verdicts;
  for (const auto& [name, design] : comparison["designs"].items()) {
    if (design.contains("verdict"))
      verdicts.push_back(name + ". " + Shown(design["verdict"]["text"]));
  }
  return verdicts;
}

TextRows FieldRows(const Json& comparison) {
  TextRows rows = {{"Design", "", "Mean", "5% to 95%", "Times WHO's"}};
  for (const auto& [name, design] : NamedDesigns(comparison)) {
    std::string label = absl::StrCat(name, ", size ", Shown(design["size"]));
    for (const auto& [key, title] : kQuantities) {
      const Json& one = design[key];
      if (one.is_null()) continue;
      rows.push_back({std::exchange(label, ""),
                      key == std::string("distance")
                          ? "Distance, " + Shown(comparison["distance_unit"])
                          : title,
                      WithError(one["mean"], one["error"], 1, one["mean"] < 1000 ? 1 : 0),
                      Shown(one["p5"]) + " to " + Shown(one["p95"]),
                      WithError(one["ratio"], one["ratio_error"], 1, 3)});
    }
  }
  return rows;
}

TextRows AccuracyRows(const Json& comparison) {
  TextRows rows = {
      {"Design", "Estimator", "Bias", "RMSE", "Times WHO's", "Coverage", "Width", "Times WHO's"}};
  for (const auto& [name, design] : NamedDesigns(comparison)) {
    std::string label = name;
    for (const auto& [estimator, figures] : design["estimators"].items()) {
      const auto cell = [&one = figures](const std::string& key) {
        return key.ends_with("ratio") ? WithError(one[key], one[key + "_error"], 1, 2)
                                      : WithError(one[key], one[key + "_error"], 100, 1, "%");
      };
      rows.push_back({std::exchange(label, ""), estimator, cell("bias"), cell("rmse"),
                      cell("rmse_ratio"), cell("coverage"), cell("width"), cell("width_ratio")});
    }
  }
  return rows;
}

std::string AccuracyKey(const Json& comparison) {
  return absl::StrCat("Bias, RMSE and the width of the 95% limits (", Shown(comparison["limits"]),
                      ") are shares of the truth.");
}

TextRows SweepRows(const Json& comparison) {
  TextRows rows = {{"Setting", "Design", "PSUs", "Cases", "Times WHO's", "RMSE", "Times WHO's",
                    "Coverage", "Cost per case"}};
  for (const Json& point : comparison["sweep"]) {
    std::string label = SettingsText(point["settings"]);
    for (const auto& [name, design] : NamedDesigns(point)) {
      const Json& one = PrimaryFigures(design);
      rows.push_back({std::exchange(label, ""), name, Grouped(design["mean_size"], 1),
                      Grouped(design["mean_cases"], 1),
                      WithError(design["cases"]["ratio"], design["cases"]["ratio_error"], 1, 2),
                      WithError(one["rmse"], {}, 100, 1, "%"),
                      WithError(one["rmse_ratio"], one["rmse_ratio_error"], 1, 2),
                      WithError(one["coverage"], {}, 100, 1, "%"),
                      Shown(design["cost_per_case"]["mean"])});
    }
  }
  return rows;
}

std::string Unbroken(const std::string& html) { return absl::StrReplaceAll(html, {{" ± ", "±"}}); }

}  // namespace

std::string ComparisonText(const Json& comparison) {
  std::string text = absl::StrCat(absl::StrReplaceAll(Opening(comparison), {{". ", ".\n"}}), "\n\n",
                                  AlignedText(FieldRows(comparison), "llrrr"), "\n",
                                  AlignedText(AccuracyRows(comparison), "llrrrrrr"),
                                  AccuracyKey(comparison), "\n");
  if (comparison.contains("sweep")) text += "\n" + AlignedText(SweepRows(comparison), "llrrrrrrr");
  const std::vector<std::string> verdicts = Verdicts(comparison);
  return verdicts.empty() ? text : absl::StrCat(text, "\n", absl::StrJoin(verdicts, "\n"), "\n");
}

std::string ComparisonPage(const Json& comparison) {
  std::string ranges;
  for (const auto& [key, title] : kQuantities) ranges += RangeFigure(comparison, key, title);
  return HtmlPage(
      Shown(comparison["survey"]) + ": designs compared",
      absl::StrCat(
          Paragraph(Opening(comparison)),
          Section("Would adapting pay?", HtmlList(Verdicts(comparison))),
          Section("Warnings", HtmlList(comparison["warnings"])),
          Section("Against the WHO design", RatiosFigure(comparison)),
          Section("Accuracy", Unbroken(HtmlTable(AccuracyRows(comparison))) +
                                  Paragraph(AccuracyKey(comparison))),
          Section(
              "Field work",
              Paragraph(
                  "Thick lines hold half of the surveys, and thin ones 90%. Dots are medians.") +
                  ranges + HtmlTable(FieldRows(comparison))),
          Section("Other settings",
                  comparison.contains("sweep")
                      ? SweepFigures(comparison) + Unbroken(HtmlTable(SweepRows(comparison)))
                      : "")));
}

}  // namespace caravan
