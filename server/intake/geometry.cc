#include "server/intake/geometry.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

bool FitsTheEarth(std::span<const Shape> shapes) {
  return std::all_of(shapes.begin(), shapes.end(), [](const Shape& shape) {
    const Box box = BoxOf(shape);
    return shape.empty() ||
           (box.low[0] >= -360 && box.high[0] <= 360 && box.low[1] >= -90 && box.high[1] <= 90);
  });
}

bool HolesAreWithin(const Shape& shape) {
  Box outer = {};
  return std::all_of(shape.begin(), shape.end(), [&outer](const Ring& ring) {
    const Box box = BoxOf({ring});
    if (!ring.hole) outer = box;
    return outer.Holds(box.low) && outer.Holds(box.high);
  });
}

}  // namespace

void Geometry::EndList() {
  if (!numbers_.empty()) {
    malformed_ |=
        numbers_.size() < 2 || std::fabs(numbers_[0]) > 1e12 || std::fabs(numbers_[1]) > 1e12;
    if (!malformed_) vertices_.push_back({numbers_[0], numbers_[1]});
    numbers_.clear();
  } else if (!vertices_.empty()) {
    rings_.push_back({std::exchange(vertices_, {}), std::exchange(in_polygon_, true)});
  } else {
    in_polygon_ = false;
  }
}

absl::StatusOr<Located> Geometry::Finish() {
  if (malformed_) return MakeError(messages::kBadVertex);
  if (type == "MultiPoint" && rings_.size() == 1) vertices_ = std::exchange(rings_, {})[0].vertices;
  if (rings_.empty() && vertices_.empty() && type != "GeometryCollection") return Located();
  if (absl::EndsWith(type, "Point") && vertices_.size() == 1) return Located{vertices_[0], {}};
  if (!absl::EndsWith(type, "Polygon") || rings_.empty())
    return MakeError(messages::kUnknownGeometry);
  Shape whole = rings_;
  JoinAcrossAntimeridian({&whole, 1});
  if (!(AreaOf(whole) > 1e-30)) return MakeError(messages::kPolygonWithoutArea);
  Vertex centroid = CentroidOf(whole);
  if (!BoxOf(whole).Holds(centroid) || !HolesAreWithin(whole))
    return MakeError(messages::kPolygonCrossesItself);
  if (BoxOf(whole).width() != BoxOf(rings_).width()) centroid[0] = std::remainder(centroid[0], 360);
  return Located{centroid, std::move(rings_)};
}

bool IsProjected(absl::string_view crs) {
  int code = 0;  // EPSG numbers most of its geographic systems from 4000 to 4999.
  return absl::StrContains(crs, "EPSG") &&
         absl::SimpleAtoi(crs.substr(crs.rfind(':') + 1), &code) && (code < 4000 || code > 4999);
}

// The map is cut in the widest stretch of longitude that holds no vertex, if that is not at 180°
// already and the map nears 180° from both sides.
void JoinAcrossAntimeridian(std::span<Shape> shapes) {
  std::vector<double> longitudes;
  for (const Shape& shape : shapes)
    ForEachEdge(shape, [&](const Vertex& at, const Vertex&) { longitudes.push_back(at[0]); });
  const auto [west, east] = std::minmax_element(longitudes.begin(), longitudes.end());
  if (longitudes.empty() || *west > -150 || *east < 150 || !FitsTheEarth(shapes)) return;
  std::sort(longitudes.begin(), longitudes.end());
  std::pair<double, double> widest = {longitudes.front() + 360 - longitudes.back(), -INFINITY};
  for (size_t i = 1; i < longitudes.size(); ++i)
    widest = std::max(widest, {longitudes[i] - longitudes[i - 1], longitudes[i]});
  if (widest.first < 60) return;  // It goes round the world.
  for (Shape& shape : shapes) {
    for (Ring& ring : shape) {
      for (Vertex& at : ring.vertices) at[0] += at[0] < widest.second ? 360 : 0;
    }
  }
}

}  // namespace caravan
