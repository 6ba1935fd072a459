// A GeoJSON geometry, from its nested lists to a position and a shape.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "engine/sampling/shapes.h"

namespace caravan {

struct Located {
  std::optional<Vertex> position;  // None for a feature with no geometry.
  Shape shape;                     // Empty for a point.
};

class Geometry {
 public:
  void AddNumber(double number) { numbers_.push_back(number); }
  void EndList();
  absl::StatusOr<Located> Finish();

  std::string type;

 private:
  std::vector<double> numbers_;
  std::vector<Vertex> vertices_;
  Shape rings_;
  bool in_polygon_ = false;  // Its outer ring has been read.
  bool malformed_ = false;
};

// Whether the name of a coordinate system may be of one that does not count in degrees.
bool IsProjected(absl::string_view crs);

// Moves rings by whole turns, so that a map across 180° is in one piece.
void JoinAcrossAntimeridian(std::span<Shape> shapes);

}  // namespace caravan
