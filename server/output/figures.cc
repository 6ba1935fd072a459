#include "server/output/figures.h"

#include <algorithm>
#include <array>
#include <set>

#include "absl/strings/str_format.h"
#include "server/output/html.h"

namespace caravan {
namespace {

// Shapes differ as well as colours, for a printer with no colour.
std::string Marker(PsuState state, double x, double y) {
  constexpr std::array<const char*, 8> kShapes = {
      R"(<circle cx="%.1f" cy="%.1f" r="1.3" fill="#c9d3e0"/>)",
      R"(<circle cx="%.1f" cy="%.1f" r="1.3" fill="#8a8a8a"/>)",
      R"(<path d="M%.1f %.1fm-4-4h8v8h-8z" fill="#00552b"/>)",
      R"(<path d="M%.1f %.1fm0-5l5 5l-5 5l-5-5z" fill="#c26a00"/>)",
      R"(<path d="M%.1f %.1fm0-6l6 10h-12z" fill="#b00020"/>)",
      R"(<path d="M%.1f %.1fm-4-4l8 8m0-8l-8 8" stroke="#000" stroke-width="2"/>)",
      R"(<circle cx="%.1f" cy="%.1f" r="4" fill="#fff" stroke="#00286b" stroke-width="2"/>)",
      R"(<circle cx="%.1f" cy="%.1f" r="5" fill="#ffd500" stroke="#000" stroke-width="2"/>)"};
  std::string marker;
  const bool written =
      absl::FormatUntyped(&marker, absl::UntypedFormatSpec(kShapes[static_cast<size_t>(state)]),
                          {absl::FormatArg(x), absl::FormatArg(y)});
  return written ? marker : "";
}

}  // namespace

MapProjection::MapProjection(std::span<const float> points) : points_(points) {
  for (size_t i = 0; i < points.size(); ++i) {
    low_[i % 2] = std::min<double>(low_[i % 2], points[i]);
    high_[i % 2] = std::max<double>(high_[i % 2], points[i]);
  }
  scale_ = std::min((kFigureWidth - 2 * kMapMargin) / std::max(high_[0] - low_[0], 1e-9),
                    420 / std::max(high_[1] - low_[1], 1e-9));
}

double MapProjection::XOf(size_t psu) const {
  return kFigureWidth / 2 + (points_[2 * psu] - (low_[0] + high_[0]) / 2) * scale_;
}

double MapProjection::YOf(size_t psu) const {
  return kMapMargin + (high_[1] - points_[2 * psu + 1]) * scale_;
}

std::string MapFigure(const SurveyMap& map) {
  if (map.points.empty()) return "";
  const MapProjection place(map.points);
  const auto x = [&](size_t psu) { return place.XOf(psu); };
  const auto y = [&](size_t psu) { return place.YOf(psu); };
  std::string ground;
  std::string stops;
  std::set<std::pair<int, int>>
      taken;  // Of the PSUs that are no stops, each small square shows one.
  for (size_t psu = 0; psu < map.states.size(); ++psu) {
    if (map.states[psu] > PsuState::kSkipped) {
      stops += Marker(map.states[psu], x(psu), y(psu));
    } else if (taken.emplace(x(psu) / 5, y(psu) / 5).second) {
      ground += Marker(map.states[psu], x(psu), y(psu));
    }
  }
  for (const std::vector<size_t>& route : map.routes) {
    for (size_t i = 1; i < route.size(); ++i)
      ground += Line(x(route[i - 1]), y(route[i - 1]), x(route[i]), y(route[i]), "#5b7db8");
  }
  for (const auto& [from, to] : map.links)
    ground += Line(x(from), y(from), x(to), y(to), "#b00020");

  const double bottom = 2 * kMapMargin + 14 + place.height();
  constexpr std::array<const char*, 8> kNames = {"Not drawn yet", "Skipped", "Visited",
                                                 "Brought in",    "Hot",     "Unreachable",
                                                 "To visit",      "Current"};
  double at = 10;
  for (const PsuState state : std::set(map.states.begin(), map.states.end())) {
    absl::StrAppend(&stops, Marker(state, at, bottom),
                    Label(at + 10, bottom + 4, "start", kNames[static_cast<size_t>(state)]));
    at += 96;
  }
  return Svg(bottom + 12, "Map of the route", ground + stops);
}

std::string IntervalFigure(const std::vector<PlottedInterval>& rows) {
  constexpr double kLeft = 150;
  double most = 1;
  for (const PlottedInterval& row : rows)
    most = std::max({most, 1e5 * row.upper, 1e5 * row.prevalence});
  const auto x = [&](double rate) {
    return kLeft + std::max(rate, 0.0) / most * (kFigureWidth - kLeft - 30);
  };
  const double bottom = 22.0 * static_cast<double>(rows.size()) + 6;
  std::string svg = Label((kLeft + kFigureWidth) / 2, bottom + 32, "middle",
                          "Cases per 100,000, with 95% limits");
  for (int tick = 0; tick * TickStep(most) <= most; ++tick) {
    const double rate = tick * TickStep(most);
    absl::StrAppend(&svg, Line(x(rate), 0, x(rate), bottom, "#ddd"),
                    Label(x(rate), bottom + 14, "middle", Grouped(rate, most < 5 ? 1 : 0)));
  }
  double y = 14;
  for (const PlottedInterval& row : rows) {
    absl::StrAppend(&svg, Label(kLeft - 10, y + 4, "end", row.name),
                    Line(x(1e5 * row.lower), y, x(1e5 * row.upper), y, "#00286b", 2),
                    Dot(x(1e5 * row.prevalence), y, "#00286b"));
    y += 22;
  }
  return Svg(bottom + 40, "Estimates with their limits", svg);
}

std::string StopsFigure(const std::vector<TeamState>& teams) {
  std::vector<std::pair<double, bool>> stops;  // The percentage positive, and whether it was hot.
  double most = 0.1;
  for (const TeamState& team : teams) {
    for (size_t i = 0; i < team.results.stops.size(); ++i) {
      const v1::Counts* counts = team.results.stops[i].counts();
      if (counts == nullptr) continue;
      stops.emplace_back(
          100.0 * static_cast<double>(counts->positive()) / static_cast<double>(counts->examined()),
          team.journal->route().visits()[i].hot);
      most = std::max(most, stops.back().first);
    }
  }
  const auto y = [&](double percent) { return 150 - 140 * percent / most; };
  std::string svg =
      Label(kFigureWidth / 2, 170, "middle",
            absl::StrCat("Stops in the order visited, team after team.",
                         teams.front().journal->route().adapts() ? " Hot ones are red." : ""));
  for (int tick = 0; tick * TickStep(most) <= most; ++tick) {
    const double percent = tick * TickStep(most);
    absl::StrAppend(&svg, Line(50, y(percent), kFigureWidth, y(percent), "#ddd"),
                    Label(44, y(percent) + 4, "end", absl::StrCat(percent, "%")));
  }
  const double each = (kFigureWidth - 50) / static_cast<double>(std::max<size_t>(stops.size(), 20));
  for (size_t i = 0; i < stops.size(); ++i) {
    const double x = 50 + each * (static_cast<double>(i) + 0.5);
    svg += Line(x, 151, x, y(stops[i].first), stops[i].second ? "#b00020" : "#5b7db8", 0.7 * each);
  }
  return Svg(178, "Share positive at each stop", svg);
}

}  // namespace caravan
