#include "engine/sampling/shapes.h"

#include <algorithm>
#include <cmath>

namespace caravan {
namespace {

// The area, and its two first moments about `origin`, by the shoelace formula.
std::array<double, 3> MomentsOf(const Shape& shape, const Vertex& origin) {
  std::array<double, 3> whole = {};
  for (const Ring& ring : shape) {
    std::array<double, 3> sums = {};
    for (size_t i = 0; i < ring.vertices.size(); ++i) {
      const Vertex& from = ring.vertices[i];
      const Vertex& to = ring.vertices[(i + 1) % ring.vertices.size()];
      const Vertex a = {from[0] - origin[0], from[1] - origin[1]};
      const Vertex b = {to[0] - origin[0], to[1] - origin[1]};
      const double cross = a[0] * b[1] - b[0] * a[1];
      sums = {sums[0] + cross / 2, sums[1] + (a[0] + b[0]) * cross / 6,
              sums[2] + (a[1] + b[1]) * cross / 6};
    }
    for (size_t k = 0; k < 3; ++k) whole[k] += (sums[0] < 0) == ring.hole ? sums[k] : -sums[k];
  }
  return whole;
}

}  // namespace

Box BoxOf(const Shape& shape) {
  Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  ForEachEdge(shape, [&box](const Vertex& at, const Vertex&) {
    box = {{std::min(box.low[0], at[0]), std::min(box.low[1], at[1])},
           {std::max(box.high[0], at[0]), std::max(box.high[1], at[1])}};
  });
  return box;
}

double AreaOf(const Shape& shape) { return MomentsOf(shape, BoxOf(shape).low)[0]; }

Vertex CentroidOf(const Shape& shape) {
  const Vertex origin = BoxOf(shape).low;
  const auto [area, x, y] = MomentsOf(shape, origin);
  return {origin[0] + x / area, origin[1] + y / area};
}

// The middle of the widest stretch on any of a few level lines.
Vertex InnerPointOf(const Shape& shape) {
  const Box box = BoxOf(shape);
  std::pair<double, Vertex> best = {0, CentroidOf(shape)};
  for (const double share : {0.013, 0.31, 0.503, 0.69, 0.987}) {
    const double y = box.low[1] + share * box.height();
    std::vector<double> crossings;
    ForEachEdge(shape, [&](const Vertex& a, const Vertex& b) {
      if (double x = 0; Crosses(a, b, y, x)) crossings.push_back(x);
    });
    std::sort(crossings.begin(), crossings.end());
    for (size_t i = 1; i < crossings.size(); i += 2) {
      const double room = (crossings[i] - crossings[i - 1]) * share * (1 - share);
      if (room > best.first) best = {room, {(crossings[i] + crossings[i - 1]) / 2, y}};
    }
  }
  return best.second;
}

}  // namespace caravan
