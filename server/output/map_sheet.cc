#include "server/output/map_sheet.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "server/api/web_assets.h"
#include "server/maps/outline.h"
#include "server/output/html.h"

namespace caravan {
namespace {

constexpr double kSheetMargin = 22;
constexpr double kTallestSheet = 410;
constexpr double kLowestSheet = 160;
constexpr double kSmallestOutlinePixels = 3;
constexpr double kKilometresInDegree = 111.2;
// On a narrower map, Natural Earth's coasts are too rough to tell land from sea.
constexpr double kNarrowestCoastDegrees = 1.2;

// Natural Earth's countries, an outline for each polygon. scripts/world_outlines.js writes them.
absl::string_view WorldOutlines() {
  for (const WebAsset& asset : WebAssets()) {
    if (asset.path == "/dashboard/world.txt") return asset.bytes;
  }
  return "";
}

// The part of a ring on one side of a line: a step of Sutherland and Hodgman's (1974) clipping.
std::vector<Vertex> CutRing(const std::vector<Vertex>& ring, size_t axis, double at, bool above) {
  std::vector<Vertex> kept;
  for (size_t i = 0; i < ring.size(); ++i) {
    const Vertex& a = ring[i];
    const Vertex& b = ring[(i + 1) % ring.size()];
    if ((a[axis] > at) == above) kept.push_back(a);
    if ((a[axis] > at) == (b[axis] > at)) continue;
    const double share = (at - a[axis]) / (b[axis] - a[axis]);
    kept.push_back({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
  }
  return kept;
}

}  // namespace

MapSheet::MapSheet(std::span<const float> points, const MapGeography& geography)
    : points_(points), geography_(geography), outlines_(absl::StrSplit(geography.outlines, '\n')) {
  outlines_.resize(size());
  for (size_t psu = 0; psu < size(); ++psu) {
    const Vertex at = {points[2 * psu], points[2 * psu + 1]};
    Shape shape = DecodeOutline(outlines_[psu], {0, 0});
    shape.push_back({{{0, 0}}});
    const Box box = BoxOf(shape);
    for (size_t axis = 0; axis < 2; ++axis) {
      const double squeeze = axis == 0 ? geography.squeeze : 1;
      extent_.low[axis] = std::min(extent_.low[axis], at[axis] + squeeze * box.low[axis]);
      extent_.high[axis] = std::max(extent_.high[axis], at[axis] + squeeze * box.high[axis]);
    }
  }
  scale_ = std::min((kFigureWidth - 2 * kSheetMargin) / std::max(extent_.width(), 1e-3),
                    (kTallestSheet - 2 * kSheetMargin) / std::max(extent_.height(), 1e-3));
  height_ = std::max(extent_.height() * scale_ + 2 * kSheetMargin, kLowestSheet);
}

Vertex MapSheet::Project(const Vertex& flat) const {
  return {kFigureWidth / 2 + (flat[0] - (extent_.low[0] + extent_.high[0]) / 2) * scale_,
          height_ / 2 - (flat[1] - (extent_.low[1] + extent_.high[1]) / 2) * scale_};
}

std::string MapSheet::PathOf(const Shape& shape, const Vertex& from) const {
  std::string path;
  for (const Ring& whole : shape) {
    std::vector<Vertex> ring;
    for (const Vertex& vertex : whole.vertices) {
      const Vertex at = Project({from[0] + vertex[0] * geography_.squeeze, from[1] + vertex[1]});
      if (ring.empty() || std::fabs(at[0] - ring.back()[0]) + std::fabs(at[1] - ring.back()[1]) > 1)
        ring.push_back(at);
    }
    ring = CutRing(CutRing(ring, 0, 0, true), 0, kFigureWidth, false);
    ring = CutRing(CutRing(ring, 1, 0, true), 1, height_, false);
    if (ring.size() < 3) continue;
    for (size_t i = 0; i < ring.size(); ++i)
      absl::StrAppendFormat(&path, "%c%.1f %.1f", i == 0 ? 'M' : ' ', ring[i][0], ring[i][1]);
    path += 'z';
  }
  return path;
}

std::string MapSheet::OutlinePath(size_t psu) const {
  if (ReachOf(outlines_[psu]) * scale_ < kSmallestOutlinePixels) return "";
  return PathOf(DecodeOutline(outlines_[psu], {0, 0}), {points_[2 * psu], points_[2 * psu + 1]});
}

std::string MapSheet::Ground() const {
  const bool coasts = geography_.degrees && kFigureWidth / scale_ > kNarrowestCoastDegrees &&
                      !WorldOutlines().empty();
  std::string svg = absl::StrFormat(R"(<path d="M0 0h%.0fv%.1fH0z" fill="%s"/>)", kFigureWidth,
                                    height_, coasts ? "#d4e6f4" : "#eef0f3");
  if (!coasts) return svg;
  std::string land;
  for (const absl::string_view outline : absl::StrSplit(WorldOutlines(), '\n')) {
    const Shape shape = DecodeOutline(outline, {-geography_.x, -geography_.y});
    for (const double turn : {-360, 0, 360}) land += PathOf(shape, {turn * geography_.squeeze, 0});
  }
  absl::StrAppendFormat(
      &svg, R"(<path d="%s" fill="%s" fill-rule="evenodd" stroke="#8d96a3" stroke-width=".7"/>)",
      land, kLandColour);
  return svg;
}

std::string MapSheet::Edge(const Language& language) const {
  const double unit_pixels = scale_ / (geography_.degrees ? kKilometresInDegree : 1);
  const double length = TickStep(300 / unit_pixels);
  const std::string number =
      language.Number(length, std::max(0, static_cast<int>(std::ceil(-std::log10(length) - 1e-9))));
  const double pixels = length * unit_pixels;
  return absl::StrFormat(
      R"(<path d="M8 %.1fv5h%.1fv-5M.5 .5H%.1fV%.1fH.5z" fill="none" stroke="#333"/>%s)",
      height_ - 11, pixels, kFigureWidth - 0.5, height_,
      Label(12 + pixels, height_ - 5, "start",
            geography_.degrees ? number + " km"
                               : language.Say("{distance} map units", {{"distance", number}})));
}

std::string SquarePath(const Vertex& centre, double side) {
  return absl::StrFormat("M%.1f %.1fh%.1fv%.1fh-%.1fz", centre[0] - side / 2, centre[1] - side / 2,
                         side, side, side);
}

}  // namespace caravan
