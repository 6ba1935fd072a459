#include "server/output/map_figures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/str_format.h"
#include "server/output/html.h"
#include "server/output/map_sheet.h"

namespace caravan {
namespace {

constexpr size_t kClasses = 6;
// From light to dark, so that they print in grey too.
using Palette = std::array<const char*, kClasses>;
constexpr Palette kReds = {"#fbeccb", "#f9d28a", "#f3a353", "#de6233", "#ab2526", "#5c0a1e"};
constexpr Palette kPurples = {"#ece9f4", "#cfc8e4", "#aa9fd0", "#8472b8", "#5d4597", "#35206b"};
constexpr Palette kBlues = {"#e3edf7", "#b9d3eb", "#82b1db", "#4a88c2", "#235e9e", "#0b3267"};

using Breaks = std::array<double, kClasses - 1>;

// A PSU is its polygon or else a square. A large frame has more PSUs than the picture has room for,
// so near ones share a square.
class ShadedMap {
 public:
  ShadedMap(const PrevalenceMap& map, const Language& language)
      : map_(map), language_(language), points_(PointsOf(map)), sheet_(points_, map.geography) {
    side_ = std::clamp(std::sqrt(sheet_.area() / static_cast<double>(sheet_.size())), 4.0, 30.0);
    if (sheet_.has_outlines()) side_ = 4;
    if (!IsGrid()) side_ = std::min(side_, 7.0);
  }

  template <typename Value, typename Word>
  ModelledFigure Draw(const std::string& title, const Palette& palette, const Breaks& breaks,
                      Value value, Word word) const {
    struct Square {
      double x = 0, y = 0, sum = 0, count = 0;
    };
    std::map<std::pair<int, int>, Square> squares;
    std::array<std::string, kClasses> polygons;
    std::array<std::string, kClasses> paths;
    const auto shade_of = [&](double amount) {
      return std::upper_bound(breaks.begin(), breaks.end(), amount) - breaks.begin();
    };
    std::string visited;
    for (uint32_t unit = 0; unit < map_.psus.size(); ++unit) {
      const size_t psu = map_.frame.NumberOf(unit);
      const auto [x, y] = sheet_.PlaceOf(psu);
      const double amount = value(map_.psus[unit].modelled);
      if (map_.psus[unit].counts != nullptr) visited += VisitedMark(x, y);
      if (const std::string outline = sheet_.OutlinePath(psu); !outline.empty()) {
        polygons[shade_of(amount)] += outline;
        continue;
      }
      Square& square = squares[{static_cast<int>(x / 4), static_cast<int>(y / 4)}];
      square = {square.x + x, square.y + y, square.sum + amount, square.count + 1};
    }
    for (const auto& [key, square] : squares) {
      paths[shade_of(square.sum / square.count)] +=
          SquarePath({square.x / square.count, square.y / square.count}, side_);
    }
    const double bottom = sheet_.height() + 10;
    std::string svg = ground_;
    for (size_t shade = 0; shade < kClasses; ++shade) {
      absl::StrAppendFormat(
          &svg, R"(<path fill="%s" fill-rule="evenodd" stroke="#777" stroke-width=".2" d="%s"/>)",
          palette[shade], polygons[shade]);
    }
    for (size_t shade = 0; shade < kClasses; ++shade) {
      const double x = 60 + 80.0 * static_cast<double>(shade);
      absl::StrAppendFormat(&svg, R"(<path fill="%s" d="%sM%.0f %.0fh80v12h-80z"/>)",
                            palette[shade], paths[shade], x, bottom);
      if (shade > 0) svg += Label(x, bottom + 26, "middle", word(breaks[shade - 1]));
    }
    absl::StrAppend(&svg, visited, sheet_.Edge(language_), VisitedMark(575, bottom + 6),
                    Label(585, bottom + 10, "start", language_.Say("Visited")));
    return {title, Svg(bottom + 34, title, svg)};
  }

 private:
  // By the PSUs' numbers, as the geography is.
  static std::vector<float> PointsOf(const PrevalenceMap& map) {
    std::vector<double> x(map.psus.size());
    std::vector<double> y(map.psus.size());
    for (uint32_t unit = 0; unit < map.psus.size(); ++unit) {
      const auto [leg, index] = map.frame.psus()[unit];
      x[map.frame.NumberOf(unit)] = leg->x(index);
      y[map.frame.NumberOf(unit)] = leg->y(index);
    }
    return Flatten(x, y, map.geography.degrees);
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
  const Language& language_;
  std::vector<float> points_;
  MapSheet sheet_;
  std::string ground_ = sheet_.Ground();
  double side_ = 0;
};

}  // namespace

std::vector<ModelledFigure> ModelledFigures(const PrevalenceMap& map, const Language& language) {
  const ShadedMap shaded(map, language);
  const double threshold = map.summary.threshold;
  const auto rate = [&language](double share) {
    return language.Number(1e5 * share, 1e5 * share < 10 ? 1 : 0);
  };
  const Breaks rates = {threshold / 8, threshold / 4, threshold / 2, threshold, 2 * threshold};
  const Breaks widths = {threshold / 2, threshold, 2 * threshold, 4 * threshold, 8 * threshold};
  return {shaded.Draw(
              language.Say("Modelled prevalence, per 100,000"), kReds, rates,
              [](const ModelledPsu& psu) { return psu.prevalence; }, rate),
          shaded.Draw(
              language.Say("Its uncertainty: the width of the 95% limits, per 100,000"), kPurples,
              widths, [](const ModelledPsu& psu) { return psu.upper - psu.lower; }, rate),
          shaded.Draw(
              language.Say("The modelled chance that it is above {rate} per 100,000",
                           {{"rate", rate(threshold)}}),
              kBlues, {0.05, 0.2, 0.5, 0.8, 0.95},
              [](const ModelledPsu& psu) { return psu.chance_above; },
              [&language](double chance) { return language.Percent(chance, 0); })};
}

}  // namespace caravan
