// What shapefiles and GeoPackages share: the choice of a layer, and its features in degrees.
#pragma once

#include <string>
#include <vector>

#include "server/intake/feature_table.h"
#include "server/intake/gis/projection.h"

namespace caravan {

// Its place in `layers`. With `wanted` empty, there must be only one.
absl::StatusOr<size_t> ChooseLayer(const std::vector<std::string>& layers,
                                   const std::string& wanted);

// A feature's geometry in the file's own coordinates. Each hole follows its outer ring.
struct StoredGeometry {
  std::vector<Vertex> points;
  Shape rings;
  bool other_kind = false;  // Such as a line.
};

class Layer {
 public:
  Layer(Table* table, Projection projection)
      : table_(*table), features_(table), projection_(std::move(projection)) {}

  absl::Status Put(const std::string& name, absl::string_view text, bool typed) {
    return features_.Put(name, text, typed);
  }
  absl::Status EndFeature(const StoredGeometry& stored) {
    return features_.EndFeature(Locate(stored));
  }
  absl::Status Finish();

 private:
  absl::StatusOr<Located> Locate(const StoredGeometry& stored);

  Table& table_;
  FeatureTable features_;
  Projection projection_;
  bool has_vertices_ = false;
  bool stored_beyond_degrees_ = false;
};

}  // namespace caravan
