#include "server/output/map_figures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/str_format.h"
#include "server/output/figures.h"
#include "server/output/html.h"

namespace caravan {
namespace {

constexpr size_t kClasses = 6;
// From light to dark, so that they print in grey too.
using Palette = std::array<const char*, kClasses>;
constexpr Palette kReds = {"#fbeccb", "#f9d28a", "#f3a353", "#de6233", "#ab2526", "#5c0a1e"};
constexpr Palette kPurples = {"#ece9f4", "#cfc8e4", "#aa9fd0", "#8472b8", "#5d4597", "#35206b"};
constexpr Palette kBlues = {"#e3edf7", "#b9d3eb", "#82b1db", "#4a88c2", "#235e9e", "#0b3267"};

using Breaks = std::array<double, kClasses - 1>;

// A large frame has more PSUs than the picture has room for, so near ones share a square.
class SquareMap {
 public:
  explicit SquareMap(const PrevalenceMap& map)
      : map_(map), points_(PointsOf(map)), place_(points_) {
    const double area = place_.width() * place_.height();
    side_ = std::clamp(std::sqrt(area / static_cast<double>(map.psus.size())), 4.0, 30.0);
    if (!IsGrid()) side_ = std::min(side_, 7.0);
  }

  template <typename Value, typename Word>
  std::string Draw(const std::string& title, const Palette& palette, const Breaks& breaks,
                   Value value, Word word) const {
    struct Square {
      double x = 0, y = 0, sum = 0, count = 0;
    };
    std::map<std::pair<int, int>, Square> squares;
    std::string visited;
    for (size_t unit = 0; unit < map_.psus.size(); ++unit) {
      const double x = place_.XOf(unit);
      const double y = place_.YOf(unit);
      Square& square = squares[{static_cast<int>(x / 4), static_cast<int>(y / 4)}];
      square = {square.x + x, square.y + y, square.sum + value(map_.psus[unit].modelled),
                square.count + 1};
      if (map_.psus[unit].counts != nullptr) visited += VisitedMark(x, y);
    }
    std::array<std::string, kClasses> paths;
    for (const auto& [key, square] : squares) {
      const auto shade = std::upper_bound(breaks.begin(), breaks.end(), square.sum / square.count) -
                         breaks.begin();
      paths[shade] += Box(square.x / square.count, square.y / square.count, side_);
    }
    const double bottom = place_.height() + 2 * kMapMargin + 14;
    std::string svg;
    for (size_t shade = 0; shade < kClasses; ++shade) {
      const double x = 60 + 80.0 * static_cast<double>(shade);
      absl::StrAppendFormat(&svg, R"(<path fill="%s" d="%sM%.0f %.0fh80v12h-80z"/>)",
                            palette[shade], paths[shade], x, bottom);
      if (shade > 0) svg += Label(x, bottom + 26, "middle", word(breaks[shade - 1]));
    }
    absl::StrAppend(&svg, visited, VisitedMark(575, bottom + 6),
                    Label(585, bottom + 10, "start", "Visited"));
    return Svg(bottom + 34, title, svg);
  }

 private:
  static std::vector<float> PointsOf(const PrevalenceMap& map) {
    std::vector<double> x;
    std::vector<double> y;
    for (const auto& [leg, index] : map.frame.psus()) {
      x.push_back(leg->x(index));
      y.push_back(leg->y(index));
    }
    return Flatten(x, y, map.plan->coordinates() == v1::COORDINATES_DEGREES);
  }
  static std::string Box(double x, double y, double side) {
    return absl::StrFormat("M%.1f %.1fh%.1fv%.1fh-%.1fz", x - side / 2, y - side / 2, side, side,
                           side);
  }
  static std::string VisitedMark(double x, double y) {
    return absl::StrFormat(
        R"(<circle cx="%.1f" cy="%.1f" r="1.7" fill="#000" stroke="#fff" stroke-width=".7"/>)", x,
        y);
  }
  // Whether the PSUs lie in rows, as the cells of a grid do.
  bool IsGrid() const {
    std::set<float> rows;
    for (size_t i = 1; i < points_.size(); i += 2) rows.insert(points_[i]);
    return rows.size() * rows.size() <= 4 * map_.psus.size();
  }

  const PrevalenceMap& map_;
  std::vector<float> points_;
  MapProjection place_;
  double side_ = 0;
};

}  // namespace

std::vector<ModelledFigure> ModelledFigures(const PrevalenceMap& map) {
  const SquareMap squares(map);
  const double threshold = map.summary.threshold;
  const auto rate = [](double share) { return Grouped(1e5 * share, 1e5 * share < 10 ? 1 : 0); };
  const Breaks rates = {threshold / 8, threshold / 4, threshold / 2, threshold, 2 * threshold};
  const Breaks widths = {threshold / 2, threshold, 2 * threshold, 4 * threshold, 8 * threshold};
  std::vector<ModelledFigure> figures = {
      {"Modelled prevalence, per 100,000", ""},
      {"Its uncertainty: the width of the 95% limits, per 100,000", ""},
      {absl::StrCat("The modelled chance that it is above ", rate(threshold), " per 100,000"), ""}};
  figures[0].svg = squares.Draw(
      figures[0].title, kReds, rates, [](const ModelledPsu& psu) { return psu.prevalence; }, rate);
  figures[1].svg = squares.Draw(
      figures[1].title, kPurples, widths,
      [](const ModelledPsu& psu) { return psu.upper - psu.lower; }, rate);
  figures[2].svg = squares.Draw(
      figures[2].title, kBlues, {0.05, 0.2, 0.5, 0.8, 0.95},
      [](const ModelledPsu& psu) { return psu.chance_above; },
      [](double chance) { return Grouped(100 * chance) + "%"; });
  return figures;
}

}  // namespace caravan
