// Areas on a plane.
#pragma once

#include <array>
#include <vector>

namespace caravan {

using Vertex = std::array<double, 2>;

// The last vertex joins the first. It may run either way round.
struct Ring {
  std::vector<Vertex> vertices;
  bool hole = false;
};

// A polygon, or several.
using Shape = std::vector<Ring>;

struct Box {
  Vertex low;
  Vertex high;

  double width() const { return high[0] - low[0]; }
  double height() const { return high[1] - low[1]; }
  bool Holds(const Vertex& point) const {
    return point[0] >= low[0] && point[0] <= high[0] && point[1] >= low[1] && point[1] <= high[1];
  }
};

template <typename Visit>
void ForEachEdge(const Shape& shape, Visit visit) {
  for (const Ring& ring : shape) {
    for (size_t i = 0; i < ring.vertices.size(); ++i)
      visit(ring.vertices[i == 0 ? ring.vertices.size() - 1 : i - 1], ring.vertices[i]);
  }
}

// Whether the edge passes the height y, and if so at which x. Shapes that share the edge agree.
inline bool Crosses(Vertex a, Vertex b, double y, double& x) {
  if (a[1] > b[1]) std::swap(a, b);
  if (y < a[1] || y >= b[1]) return false;
  x = a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
  return true;
}

double AreaOf(const Shape& shape);

// These require an area above 0.
Box BoxOf(const Shape& shape);
Vertex CentroidOf(const Shape& shape);
// The centroid may lie outside its shape; this lies within.
Vertex InnerPointOf(const Shape& shape);

}  // namespace caravan
