// What every printed map has: coasts and borders, the PSUs' places and polygons, and a scale.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/sampling/shapes.h"
#include "server/language/language.h"
#include "server/monitor/survey_map.h"

namespace caravan {

// It gives pieces of SVG, for a figure of kFigureWidth.
class MapSheet {
 public:
  // `points` are from Flatten(), and not empty. Both must outlive the sheet.
  MapSheet(std::span<const float> points, const MapGeography& geography);

  size_t size() const { return points_.size() / 2; }
  double height() const { return height_; }
  // Of the box around the PSUs, in square pixels.
  double area() const { return extent_.width() * extent_.height() * scale_ * scale_; }
  bool has_outlines() const { return !geography_.outlines.empty(); }

  Vertex PlaceOf(size_t psu) const { return Project({points_[2 * psu], points_[2 * psu + 1]}); }
  // Path data of its polygon, to be filled by the even-odd rule. Empty if it has none, or one that
  // is too small to see.
  std::string OutlinePath(size_t psu) const;

  // Goes under all else: the sea and the countries.
  std::string Ground() const;
  // Goes over all else: the scale and the border.
  std::string Edge(const Language& language) const;

 private:
  Vertex Project(const Vertex& flat) const;
  // `shape` is in the frame's units, from `from`, which is a point of Flatten().
  std::string PathOf(const Shape& shape, const Vertex& from) const;

  std::span<const float> points_;
  const MapGeography& geography_;
  std::vector<absl::string_view> outlines_;
  Box extent_ = {{0, 0}, {0, 0}};
  double scale_ = 1;
  double height_ = 0;
};

constexpr char kLandColour[] = "#f7f4ea";

// Path data of a square.
std::string SquarePath(const Vertex& centre, double side);

}  // namespace caravan
