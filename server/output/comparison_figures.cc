#include "server/output/comparison_figures.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "engine/support/text.h"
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

void AddRatio(const std::string& label, std::optional<double> ratio, std::optional<double> error,
              std::vector<PlotRow>& rows) {
  if (!ratio || !error) return;
  const double margin = 1.96 * *error;
  rows.push_back({label, {*ratio - margin, *ratio, *ratio, *ratio, *ratio + margin}});
}

std::string RatioFigures(const Named<SimulatedDesign>& designs) {
  std::array<std::vector<PlotRow>, 3> rows;
  for (const auto& [label, design] : designs) {
    const SimulatedAccuracy& accuracy = design.primary_accuracy();
    AddRatio(label, design.cases.ratio, design.cases.ratio_error, rows[0]);
    AddRatio(label, accuracy.rmse_ratio, accuracy.rmse_ratio_error, rows[1]);
    AddRatio(label, design.cost_per_case.ratio, design.cost_per_case.ratio_error, rows[2]);
  }
  return RowsFigure("Cases found, times WHO's (more is better)", rows[0], true) +
         RowsFigure("RMSE, times WHO's (less is better)", rows[1], true) +
         RowsFigure("Cost per case, times WHO's (less is better)", rows[2], true);
}

}  // namespace

Named<SimulatedDesign> NamedDesigns(const ComparedDesigns& compared) {
  Named<SimulatedDesign> designs = compared.designs;
  designs.emplace(designs.begin(), "WHO", compared.who);
  return designs;
}

std::string SettingsText(const SweptSettings& settings) {
  std::vector<std::string> parts;
  if (settings.size) parts.push_back(absl::StrCat("size ", *settings.size));
  if (settings.threshold) parts.push_back(absl::StrCat("threshold ", *settings.threshold));
  if (settings.max_run)
    parts.push_back(*settings.max_run ? absl::StrCat("max run ", **settings.max_run)
                                      : "max run none");
  if (settings.gamma) parts.push_back(absl::StrCat("gamma ", *settings.gamma));
  return absl::StrJoin(parts, ", ");
}

const std::vector<FieldQuantity>& FieldQuantities() {
  using Design = const SimulatedDesign&;
  static const std::vector<FieldQuantity> kQuantities = {
      {"PSUs visited", [](Design design) { return &design.psus; }},
      {"People examined", [](Design design) { return &design.examined; }},
      {"Cases found", [](Design design) { return &design.cases; }},
      {"Distance", [](Design design) { return design.distance ? &*design.distance : nullptr; },
       true},
      {"Hours of driving", [](Design design) { return design.hours ? &*design.hours : nullptr; }},
      {"Cost", [](Design design) { return &design.cost; }},
      {"Cost per case", [](Design design) { return &design.cost_per_case; }}};
  return kQuantities;
}

std::string TradeFigure(const ComparedDesigns& compared) {
  struct Point {
    double cases, error;
    std::string name;
  };
  std::vector<Point> points = {{1, 1, "WHO"}};
  double most_cases = 1.2;
  double most_error = 1.2;
  for (const auto& [name, design] : compared.designs) {
    const std::optional<double> error = design.primary_accuracy().rmse_ratio;
    if (!design.cases.ratio || !error || !design.examined.ratio) continue;
    // As in the verdict, or a design would seem better for being a larger survey.
    const double effort = *design.examined.ratio;
    points.push_back({*design.cases.ratio / effort, *error * std::sqrt(effort),
                      absl::StrCat(name, ", ", Grouped(design.mean_size), " visits")});
    most_cases = std::max(most_cases, 1.1 * points.back().cases);
    most_error = std::max(most_error, 1.1 * points.back().error);
  }
  if (points.size() == 1) return "";
  constexpr double kLeft = 50;
  constexpr double kRight = kFigureWidth - 130;
  constexpr double kTop = 30;
  constexpr double kBottom = 290;
  const auto x = [&](double error) { return kLeft + error / most_error * (kRight - kLeft); };
  const auto y = [&](double cases) { return kBottom - cases / most_cases * (kBottom - kTop); };
  std::string svg = absl::StrFormat(R"(<path d="M%.1f %.1fH%.1fV%.1fH%.1fz" fill="#e3f2e6"/>)",
                                    kLeft, kTop, x(1), y(1), kLeft);
  absl::StrAppend(&svg, Label(kLeft + 6, kTop + 14, "start", "Better on both"),
                  Label(4, 14, "start", "Cases found, times WHO's, for as many people examined"),
                  Label((kLeft + kRight) / 2, kBottom + 32, "middle",
                        "Error (RMSE), times WHO's, scaled to as many people"));
  for (int tick = 0; tick * TickStep(most_error) <= most_error; ++tick) {
    const double error = tick * TickStep(most_error);
    absl::StrAppend(&svg, Line(x(error), kTop, x(error), kBottom, "#ddd"),
                    Label(x(error), kBottom + 14, "middle", absl::StrCat(error)));
  }
  for (int tick = 0; tick * TickStep(most_cases) <= most_cases; ++tick) {
    const double cases = tick * TickStep(most_cases);
    absl::StrAppend(&svg, Line(kLeft, y(cases), kRight, y(cases), "#ddd"),
                    Label(kLeft - 6, y(cases) + 4, "end", absl::StrCat(cases)));
  }
  // The names stand in a column beside the plot, since fixed designs lie almost on one spot.
  std::stable_sort(points.begin(), points.end(),
                   [](const Point& a, const Point& b) { return a.cases > b.cases; });
  double row = 0;
  for (const Point& point : points) {
    row = std::max(row + 15, y(point.cases) - 12);
    absl::StrAppend(
        &svg, Line(x(point.error), y(point.cases), kRight + 4, row, "#999", 0.7),
        Dot(x(point.error), y(point.cases), point.name == "WHO" ? "#6b6b6b" : "#00286b"),
        Label(kRight + 8, row + 4, "start", point.name));
  }
  return Svg(std::max(kBottom + 40, row + 10), "Cases found against error, for each design", svg);
}

std::string RatiosFigure(const ComparedDesigns& compared) { return RatioFigures(compared.designs); }

std::string SweepFigures(const std::vector<SweepResult>& sweep) {
  Named<SimulatedDesign> designs;
  for (const auto& [name, first] : sweep.front().compared.designs) {
    for (const SweepResult& point : sweep)
      designs.emplace_back(name + ", " + SettingsText(point.settings),
                           *point.compared.designs.Find(name));
  }
  return RatioFigures(designs);
}

std::string RangeFigure(const ComparedDesigns& compared, const FieldQuantity& quantity) {
  std::vector<PlotRow> rows;
  for (const auto& [name, design] : NamedDesigns(compared)) {
    const SimulatedSpread* one = quantity.of(design);
    // The quantiles are in order, so all are finite where the last is.
    if (one == nullptr || !one->p95) continue;
    rows.push_back({name, {*one->p5, *one->p25, *one->p50, *one->p75, *one->p95}, name == "WHO"});
  }
  return RowsFigure(quantity.title, rows, false);
}

}  // namespace caravan
