// Which areas hold a point, and which share a border.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/sampling/shapes.h"

namespace caravan {

class ShapeMap {
 public:
  // Requires a shape, and each to have an area above 0. They may overlap.
  explicit ShapeMap(std::span<const Shape> shapes);

  const Box& box() const { return box_; }

  // Stops early if `visit` returns false.
  void ForEachAt(const Vertex& point, absl::FunctionRef<bool(uint32_t shape)> visit) const;

 private:
  // Items end to end, by the bin that they are in.
  template <typename Item>
  struct Bins {
    std::vector<size_t> starts = {0};
    std::vector<Item> items;

    void Append(const std::vector<std::vector<Item>>& bins);
    std::span<const Item> operator[](size_t bin) const {
      return std::span(items).subspan(starts[bin], starts[bin + 1] - starts[bin]);
    }
  };
  struct Outline {
    Box box;
    size_t first_band;
    size_t bands;
  };

  void AddOutline(const Shape& shape);
  bool FillCells();

  Box box_;
  std::vector<Outline> outlines_;
  Bins<std::pair<Vertex, Vertex>> bands_;  // Each shape's edges, by level bands of its box.
  size_t side_;
  Bins<uint32_t> cells_;  // The shapes whose boxes meet each cell of a square grid.
};

// Pairs that share a stretch of border; a corner alone is none. Their vertices need not match, and
// they may lie up to `gap` apart.
std::vector<std::pair<uint32_t, uint32_t>> BorderLinks(std::span<const Shape> shapes, double gap);

}  // namespace caravan
