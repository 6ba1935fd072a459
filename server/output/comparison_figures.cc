#include "server/output/comparison_figures.h"

#include "absl/strings/str_join.h"
#include "server/output/html.h"

namespace caravan {
namespace {

// A dot within a thick line within a thin one.
struct PlotRow {
  std::string label;
  std::array<double, 5> values;
  bool who = false;
};

std::string RowsFigure(const std::string& title, const std::vector<PlotRow>& rows, bool mark_one) {
  if (rows.empty()) return "";
  double most = mark_one ? 1.1 : 1e-9;
  size_t longest = 0;
  for (const PlotRow& row : rows) {
    most = std::max(most, row.values[4]);
    longest = std::max(longest, row.label.size());
  }
  const double left = std::clamp(20 + 7.0 * static_cast<double>(longest), 90.0, 340.0);
  const auto x = [&](double value) {
    return left + std::max(value, 0.0) / most * (kFigureWidth - left - 45);
  };
  const double bottom = 24 + 20.0 * static_cast<double>(rows.size());
  std::string svg = R"(<g font-weight="bold">)" + Label(left, 14, "start", title) + "</g>";
  const double step = TickStep(most);
  for (int tick = 0; tick * step <= most; ++tick) {
    absl::StrAppend(
        &svg, Line(x(tick * step), 22, x(tick * step), bottom, "#ddd"),
        Label(x(tick * step), bottom + 14, "middle",
              Grouped(tick * step,
                      std::clamp(-static_cast<int>(std::floor(std::log10(step))), 0, 4))));
  }
  if (mark_one) svg += Line(x(1), 22, x(1), bottom, "#555", 1.5);
  double y = 34;
  for (const auto& [label, at, who] : rows) {
    const char* colour = who ? "#6b6b6b" : "#00286b";
    absl::StrAppend(
        &svg, Label(left - 10, y + 4, "end", label), Line(x(at[0]), y, x(at[4]), y, colour, 1.5),
        Line(x(at[1]), y, x(at[3]), y, who ? "#b5b5b5" : "#8ba6d6", 8), Dot(x(at[2]), y, colour));
    y += 20;
  }
  return Svg(bottom + 22, title, svg);
}

void AddRatio(const std::string& label, const Json& ratio, const Json& error,
              std::vector<PlotRow>& rows) {
  if (ratio.is_null() || error.is_null()) return;
  const double value = ratio;
  const double margin = 1.96 * error.get<double>();
  rows.push_back({label, {value - margin, value, value, value, value + margin}});
}

// For each design at each point, and with `settings` named by its point too.
std::string RatioFigures(const Json& points, bool settings) {
  std::array<std::vector<PlotRow>, 3> rows;
  for (const auto& [name, first] : points[0]["designs"].items()) {
    for (const Json& point : points) {
      const Json& design = point["designs"][name];
      const std::string label = settings ? name + ", " + SettingsText(point["settings"]) : name;
      AddRatio(label, design["cases"]["ratio"], design["cases"]["ratio_error"], rows[0]);
      AddRatio(label, PrimaryFigures(design)["rmse_ratio"],
               PrimaryFigures(design)["rmse_ratio_error"], rows[1]);
      AddRatio(label, design["cost_per_case"]["ratio"], design["cost_per_case"]["ratio_error"],
               rows[2]);
    }
  }
  return RowsFigure("Cases found, times WHO's (more is better)", rows[0], true) +
         RowsFigure("RMSE, times WHO's (less is better)", rows[1], true) +
         RowsFigure("Cost per case, times WHO's (less is better)", rows[2], true);
}

}  // namespace

std::vector<std::pair<std::string, Json>> NamedDesigns(const Json& point) {
  std::vector<std::pair<std::string, Json>> designs = {{"WHO", point["who"]}};
  for (const auto& [name, design] : point["designs"].items()) designs.emplace_back(name, design);
  return designs;
}

std::string SettingsText(const Json& settings) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : settings.items())
    parts.push_back(Spaced(name) + " " +
                    (value.is_null() ? "none" : absl::StrCat(value.get<double>())));
  return absl::StrJoin(parts, ", ");
}

std::string RatiosFigure(const Json& comparison) {
  return RatioFigures(Json::array({comparison}), false);
}

std::string SweepFigures(const Json& comparison) { return RatioFigures(comparison["sweep"], true); }

std::string RangeFigure(const Json& comparison, const char* key, const char* title) {
  std::vector<PlotRow> rows;
  for (const auto& [name, design] : NamedDesigns(comparison)) {
    const Json& one = design[key];
    if (one.is_null() || one["p95"].is_null()) continue;
    rows.push_back(
        {name, {one["p5"], one["p25"], one["p50"], one["p75"], one["p95"]}, name == "WHO"});
  }
  return RowsFigure(title, rows, false);
}

}  // namespace caravan
