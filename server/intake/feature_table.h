// The features of a map file as a table: each one's position, and then its properties.
#pragma once

#include <map>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "server/intake/geometry.h"
#include "server/intake/table.h"

namespace caravan {

// A polygon's position is its centroid.
class FeatureTable {
 public:
  explicit FeatureTable(Table* table);

  // A property of the feature in hand. `typed` is as in Grid::AddCell().
  absl::Status Put(const std::string& name, absl::string_view text, bool typed);
  // A geometry that failed becomes its row's fault.
  absl::Status EndFeature(absl::StatusOr<Located> located);
  // Whether any position cannot be a latitude and a longitude.
  bool beyond_degrees() const { return beyond_degrees_; }
  // Names the position's columns: y and x if `planar`, and otherwise lat and lon.
  absl::Status Finish(bool planar);

 private:
  Table& table_;
  absl::flat_hash_map<std::string, size_t> columns_;
  std::map<size_t, std::pair<std::string, bool>> cells_;
  bool beyond_degrees_ = false;
};

}  // namespace caravan
