#include <algorithm>
#include <array>
#include <set>

#include "absl/strings/str_format.h"
#include "server/output/html.h"
#include "server/output/map_figures.h"
#include "server/output/map_sheet.h"

namespace caravan {
namespace {

struct StateMarker {
  const char* name;
  const char* path;  // From its centre.
  const char* paint;
};

// By PsuState. Shapes differ as well as colours, for a printer with no colour.
constexpr std::array<StateMarker, 8> kStateMarkers = {
    {{Translatable("Not drawn yet"), "m-1-1h2v2h-2z", R"(fill="#8fa6cb")"},
     {Translatable("Skipped"), "m-1-1h2v2h-2z", R"(fill="#6f6f6f")"},
     {Translatable("Visited"), "m-4-4h8v8h-8z", R"(fill="#00552b")"},
     {Translatable("Forced or added"), "m0-5l5 5l-5 5l-5-5z", R"(fill="#c26a00")"},
     {Translatable("Hot"), "m0-6l6 10h-12z", R"(fill="#b00020")"},
     {Translatable("Unreachable"), "m-4-4l8 8m0-8l-8 8", R"(stroke="#000" stroke-width="2")"},
     {Translatable("To visit"), "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
      R"(fill="#fff" stroke="#00286b" stroke-width="2")"},
     {Translatable("Current"), "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
      R"(fill="#ffd500" stroke="#000" stroke-width="2")"}}};

std::string StateMark(PsuState state, const Vertex& at) {
  const StateMarker& marker = kStateMarkers[static_cast<size_t>(state)];
  return absl::StrFormat(R"(<path d="M%.1f %.1f%s" %s/>)", at[0], at[1], marker.path, marker.paint);
}

// No font is at hand, so this is a guess on the wide side.
double TextWidth(absl::string_view text, double font_size) {
  const auto starts_letter = [](char byte) { return (byte & 0xC0) != 0x80; };
  return 0.56 * font_size *
         static_cast<double>(std::count_if(text.begin(), text.end(), starts_letter));
}

// The polygons, and the PSUs that are no stops. Of those, each small square shows one.
std::string FrameLayer(const MapSheet& sheet, const SurveyMap& map) {
  std::string polygons;
  std::string dots;
  std::set<std::pair<int, int>> taken;
  for (size_t psu = 0; psu < sheet.size(); ++psu) {
    polygons += sheet.OutlinePath(psu);
    const Vertex at = sheet.PlaceOf(psu);
    if (map.states[psu] <= PsuState::kSkipped && taken.emplace(at[0] / 4, at[1] / 4).second)
      dots += StateMark(map.states[psu], at);
  }
  return absl::StrFormat(
      R"(<path d="%s" fill="%s" fill-rule="evenodd" stroke="#b3ab98" stroke-width=".5"/>%s)",
      polygons, kLandColour, dots);
}

// Beside each stop that has room for it, the hot ones first.
std::string StopNames(const MapSheet& sheet, const SurveyMap& map, const MapGeography& geography,
                      std::vector<size_t> stops) {
  constexpr double kFontSize = 9;
  constexpr size_t kMostStopsNamed = 1000;
  if (stops.size() > kMostStopsNamed) return "";
  std::stable_partition(stops.begin(), stops.end(),
                        [&](size_t psu) { return map.states[psu] == PsuState::kHot; });
  std::vector<Box> taken;
  for (const size_t psu : stops) {
    const Vertex at = sheet.PlaceOf(psu);
    taken.push_back({{at[0] - 5, at[1] - 4}, {at[0] + 5, at[1] + 4}});
  }
  std::string names;
  for (const size_t psu : stops) {
    const Vertex at = sheet.PlaceOf(psu);
    const double width = TextWidth(geography.names[psu], kFontSize);
    for (const bool right : {true, false}) {
      const double left = right ? at[0] + 7 : at[0] - 7 - width;
      const Box box = {{left, at[1] - 5}, {left + width, at[1] + 5}};
      const auto overlaps = [&box](const Box& other) {
        return box.low[0] < other.high[0] && other.low[0] < box.high[0] &&
               box.low[1] < other.high[1] && other.low[1] < box.high[1];
      };
      if (left < 0 || left + width > kFigureWidth ||
          std::any_of(taken.begin(), taken.end(), overlaps))
        continue;
      taken.push_back(box);
      names +=
          Label(at[0] + (right ? 7 : -7), at[1] + 3, right ? "start" : "end", geography.names[psu]);
      break;
    }
  }
  return absl::StrFormat(
      R"(<g font-size="%.0f" stroke="#fff" stroke-width="2" stroke-linejoin="round" paint-order="stroke">%s</g>)",
      kFontSize, names);
}

// Moves `at` to the last row.
std::string StateLegend(const SurveyMap& map, const Language& language, Vertex& at) {
  std::string svg;
  for (const PsuState state : std::set(map.states.begin(), map.states.end())) {
    const std::string name = language.Say(kStateMarkers[static_cast<size_t>(state)].name);
    const double width = 26 + TextWidth(name, 12);
    if (at[0] + width > kFigureWidth) at = {10, at[1] + 17};
    absl::StrAppend(&svg, StateMark(state, at), Label(at[0] + 10, at[1] + 4, "start", name));
    at[0] += width;
  }
  return svg;
}

}  // namespace

absl::StatusOr<std::string> RouteMapFigure(const std::vector<TeamState>& teams,
                                           const SurveyMap& map, const Language& language) {
  if (map.points.empty()) return std::string();
  ASSIGN_OR_RETURN(const MapGeography geography, GeographyOf(teams));
  const MapSheet sheet(map.points, geography);
  std::string svg = sheet.Ground() + FrameLayer(sheet, map);
  const auto join = [&](size_t from, size_t to, const char* colour) {
    const Vertex a = sheet.PlaceOf(from);
    const Vertex b = sheet.PlaceOf(to);
    svg += Line(a[0], a[1], b[0], b[1], colour);
  };
  for (const std::vector<size_t>& route : map.routes) {
    for (size_t i = 1; i < route.size(); ++i) join(route[i - 1], route[i], "#5b7db8");
  }
  for (const auto& [from, to] : map.links) join(from, to, "#b00020");
  std::vector<size_t> stops;
  for (size_t psu = 0; psu < sheet.size(); ++psu) {
    if (map.states[psu] <= PsuState::kSkipped) continue;
    stops.push_back(psu);
    svg += StateMark(map.states[psu], sheet.PlaceOf(psu));
  }
  Vertex legend = {10, sheet.height() + 16};
  absl::StrAppend(&svg, StopNames(sheet, map, geography, std::move(stops)), sheet.Edge(language),
                  StateLegend(map, language, legend));
  return Svg(legend[1] + 12, language.Say("Map of the route"), svg);
}

}  // namespace caravan
