#include "server/maps/outline.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

#include "absl/strings/str_split.h"

namespace caravan {
namespace {

constexpr double kOutlineDetail = 2000;  // A shape's width, in its finest tolerance.
constexpr double kFinestDegrees = 1e-5;  // About a metre.
constexpr double kFarthestInWidths = 20;

void AppendPolylineNumber(int64_t number, std::string& text) {
  auto bits = static_cast<uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  for (; bits >= 32; bits >>= 5) text += static_cast<char>(63 + 32 + (bits & 31));
  text += static_cast<char>(63 + bits);
}

double TakePolylineNumber(absl::string_view& text) {
  uint64_t bits = 0;
  for (int shift = 0; !text.empty() && shift < 60; shift += 5) {
    const auto digit = static_cast<uint64_t>(text.front() - 63);
    text.remove_prefix(1);
    bits |= (digit & 31) << shift;
    if (digit < 32) break;
  }
  const auto half = static_cast<double>(bits >> 1);
  return (bits & 1) != 0 ? -half - 1 : half;
}

double DistanceToEdge(const Vertex& point, const Vertex& a, const Vertex& b) {
  const Vertex edge = {b[0] - a[0], b[1] - a[1]};
  const Vertex from = {point[0] - a[0], point[1] - a[1]};
  const double square = edge[0] * edge[0] + edge[1] * edge[1];
  const double along =
      square == 0 ? 0 : std::clamp((from[0] * edge[0] + from[1] * edge[1]) / square, 0.0, 1.0);
  const Vertex off = {from[0] - along * edge[0], from[1] - along * edge[1]};
  return std::sqrt(off[0] * off[0] + off[1] * off[1]);
}

// For each vertex, the tolerance at which Douglas and Peucker's (1973) method drops it. It is 0 for
// those that `finest` drops.
std::vector<double> DroppingTolerances(const std::vector<Vertex>& ring, double finest) {
  std::vector<double> tolerances(ring.size(), 0);
  std::vector<std::tuple<size_t, size_t, double>> pieces = {{0, ring.size(), INFINITY}};
  while (!pieces.empty()) {
    const auto [first, last, limit] = pieces.back();
    pieces.pop_back();
    std::pair<double, size_t> farthest = {0, first};
    for (size_t i = first + 1; i < last; ++i)
      farthest =
          std::max(farthest, {DistanceToEdge(ring[i], ring[first], ring[last % ring.size()]), i});
    if (farthest.first <= finest) continue;
    const double tolerance = tolerances[farthest.second] = std::min(farthest.first, limit);
    tolerances[0] = std::max(tolerances[0], tolerance);
    pieces.emplace_back(first, farthest.second, tolerance);
    pieces.emplace_back(farthest.second, last, tolerance);
  }
  return tolerances;
}

// Returns the tolerance that it took.
double SimplifyShape(Shape& shape, double finest, size_t most_vertices) {
  std::vector<std::vector<double>> rings;
  std::vector<double> all;
  for (const Ring& ring : shape) {
    rings.push_back(DroppingTolerances(ring.vertices, finest));
    all.insert(all.end(), rings.back().begin(), rings.back().end());
  }
  std::sort(all.begin(), all.end(), std::greater<>());
  const double tolerance = std::max(finest, all.size() > most_vertices ? all[most_vertices] : 0);
  for (size_t ring = 0; ring < shape.size(); ++ring) {
    std::vector<Vertex> kept;
    for (size_t i = 0; i < rings[ring].size(); ++i) {
      if (rings[ring][i] > tolerance) kept.push_back(shape[ring].vertices[i]);
    }
    shape[ring].vertices = std::move(kept);
  }
  std::erase_if(shape, [](const Ring& ring) { return ring.vertices.size() < 3; });
  return tolerance;
}

}  // namespace

std::string EncodeOutline(const Shape& shape, Vertex position, bool degrees, size_t most_vertices) {
  Shape relative = shape;
  double reach = 0;
  for (Ring& ring : relative) {
    for (Vertex& at : ring.vertices) {
      if (degrees && std::fabs(at[1]) > 90) return "";
      at = {at[0] - position[0], at[1] - position[1]};
      if (degrees) at[0] = std::remainder(at[0], 360);
      reach = std::max({reach, std::fabs(at[0]), std::fabs(at[1])});
    }
  }
  const Box box = BoxOf(relative);
  const double width = std::max(box.width(), box.height());
  if (!(width > 0 && reach < kFarthestInWidths * width)) return "";
  const double finest = std::max(width / kOutlineDetail, degrees ? kFinestDegrees : 0);
  const double tolerance = SimplifyShape(relative, finest, most_vertices);
  if (relative.empty()) return "";

  const double exponent = std::floor(std::log10(finest) + 1e-9);
  const double step = std::pow(10, exponent);
  std::string text;
  for (const double number : {exponent, std::ceil(tolerance / step) + 1, std::ceil(reach / step)})
    AppendPolylineNumber(std::llround(number), text);
  for (const Ring& ring : relative) {
    text += ' ';
    std::array<int64_t, 2> last = {0, 0};
    for (const Vertex& at : ring.vertices) {
      for (size_t axis = 0; axis < 2; ++axis) {
        const int64_t steps = std::llround(at[axis] / step);
        AppendPolylineNumber(steps - last[axis], text);
        last[axis] = steps;
      }
    }
  }
  return text;
}

Shape DecodeOutline(absl::string_view outline, Vertex position) {
  if (outline.empty()) return {};
  const std::vector<absl::string_view> parts = absl::StrSplit(outline, ' ');
  const double step = std::pow(10, TakePolylineNumber(outline));
  Shape shape(parts.size() - 1);
  for (size_t ring = 0; ring < shape.size(); ++ring) {
    Vertex at = position;
    for (absl::string_view moves = parts[ring + 1]; !moves.empty();) {
      for (double& coordinate : at) coordinate += step * TakePolylineNumber(moves);
      shape[ring].vertices.push_back(at);
    }
  }
  return shape;
}

double ReachOf(absl::string_view outline) {
  const double step = std::pow(10, TakePolylineNumber(outline));
  TakePolylineNumber(outline);
  return step * TakePolylineNumber(outline);
}

}  // namespace caravan
