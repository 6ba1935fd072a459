#include "engine/sampling/shape_map.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace caravan {
namespace {

size_t BinOf(double value, const Box& box, size_t axis, size_t bins) {
  const double share = (value - box.low[axis]) / (box.high[axis] - box.low[axis]);
  return std::min(static_cast<size_t>(share * static_cast<double>(bins)), bins - 1);
}

}  // namespace

template <typename Item>
void ShapeMap::Bins<Item>::Append(const std::vector<std::vector<Item>>& bins) {
  for (const std::vector<Item>& bin : bins) {
    items.insert(items.end(), bin.begin(), bin.end());
    starts.push_back(items.size());
  }
}

ShapeMap::ShapeMap(std::span<const Shape> shapes)
    : side_(2 * static_cast<size_t>(std::sqrt(shapes.size()))) {
  Ring corners;
  for (const Shape& shape : shapes) {
    AddOutline(shape);
    corners.vertices.insert(corners.vertices.end(),
                            {outlines_.back().box.low, outlines_.back().box.high});
  }
  box_ = BoxOf({corners});
  while (!FillCells()) side_ /= 2;
}

// As many bands as leave each edge in a few of them.
void ShapeMap::AddOutline(const Shape& shape) {
  const Box box = BoxOf(shape);
  double edges = 0;
  double climb = 0;
  ForEachEdge(shape, [&](const Vertex& a, const Vertex& b) {
    ++edges;
    climb += std::fabs(a[1] - b[1]) / box.height();
  });
  std::vector<std::vector<std::pair<Vertex, Vertex>>> bands(1 +
                                                            static_cast<size_t>(edges / climb / 4));
  ForEachEdge(shape, [&](const Vertex& a, const Vertex& b) {
    const size_t last = BinOf(std::max(a[1], b[1]), box, 1, bands.size());
    for (size_t band = BinOf(std::min(a[1], b[1]), box, 1, bands.size());
         a[1] != b[1] && band <= last; ++band)
      bands[band].emplace_back(a, b);
  });
  outlines_.push_back({box, bands_.starts.size() - 1, bands.size()});
  bands_.Append(bands);
}

// Fails where boxes overlap so much that the grid must be coarser.
bool ShapeMap::FillCells() {
  std::vector<std::vector<uint32_t>> cells(side_ * side_);
  size_t room = 20 * outlines_.size();
  for (uint32_t shape = 0; shape < outlines_.size(); ++shape) {
    const Box& box = outlines_[shape].box;
    for (size_t y = BinOf(box.low[1], box_, 1, side_); y <= BinOf(box.high[1], box_, 1, side_);
         ++y) {
      for (size_t x = BinOf(box.low[0], box_, 0, side_); x <= BinOf(box.high[0], box_, 0, side_);
           ++x) {
        if (room-- == 0) return false;
        cells[y * side_ + x].push_back(shape);
      }
    }
  }
  cells_.Append(cells);
  return true;
}

void ShapeMap::ForEachAt(const Vertex& point, absl::FunctionRef<bool(uint32_t)> visit) const {
  if (!box_.Holds(point)) return;
  const size_t cell = BinOf(point[1], box_, 1, side_) * side_ + BinOf(point[0], box_, 0, side_);
  for (const uint32_t shape : cells_[cell]) {
    const Outline& outline = outlines_[shape];
    if (!outline.box.Holds(point)) continue;
    bool inside = false;
    for (const auto& [a, b] :
         bands_[outline.first_band + BinOf(point[1], outline.box, 1, outline.bands)]) {
      if (double x = 0; Crosses(a, b, point[1], x) && x > point[0]) inside = !inside;
    }
    if (inside && !visit(shape)) return;
  }
}

// Looks a little way to both sides of each edge, at its middle and near its ends.
std::vector<std::pair<uint32_t, uint32_t>> BorderLinks(std::span<const Shape> shapes, double gap) {
  const ShapeMap map(shapes);
  std::vector<std::pair<uint32_t, uint32_t>> links;
  for (uint32_t shape = 0; shape < shapes.size(); ++shape) {
    std::set<uint32_t> others;
    ForEachEdge(shapes[shape], [&](const Vertex& a, const Vertex& b) {
      const Vertex along = {b[0] - a[0], b[1] - a[1]};
      const double length = std::sqrt(along[0] * along[0] + along[1] * along[1]);
      if (length == 0) return;
      for (const double share : {0.001, 0.02, 0.5, 0.98, 0.999}) {
        const double reach = std::min(gap / length, std::min(share, 1 - share) / 20);
        for (const double aside : {-reach, reach}) {
          map.ForEachAt({a[0] + share * along[0] - aside * along[1],
                         a[1] + share * along[1] + aside * along[0]},
                        [&others](uint32_t other) {
                          others.insert(other);
                          return true;
                        });
        }
      }
    });
    others.erase(shape);
    for (const uint32_t other : others) links.emplace_back(std::minmax(shape, other));
  }
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());
  return links;
}

}  // namespace caravan
