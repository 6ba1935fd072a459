// From a file's coordinate system to longitude and latitude in WGS 84, by PROJ.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "engine/sampling/shapes.h"

namespace caravan {

class Projection {
 public:
  // `wkt` may be empty, or of a local grid: positions then stay as they are. A code of EPSG, if it
  // is above 0 and known, is used in its place.
  static absl::StatusOr<Projection> Of(const std::string& wkt, int64_t epsg = 0);

  // Whether the system is tied to the Earth.
  bool known() const { return transform_ != nullptr; }
  bool projected() const { return projected_; }
  const std::string& name() const { return name_; }
  // Both have the easting first, as these files do whatever their system's own order.
  std::optional<Vertex> ToDegrees(Vertex at) const;

 private:
  struct Transform;
  std::shared_ptr<Transform> transform_;
  std::string name_;
  bool projected_ = false;
};

}  // namespace caravan
