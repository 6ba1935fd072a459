// The sampling frame: the list of PSUs, checked.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "caravan/v1/plan.pb.h"
#include "server/intake/read_table.h"

namespace caravan {

// Column names. An empty one is looked for under its usual names.
struct FrameOptions {
  ReadOptions read;
  std::string id, name, population, lat, lon, x, y, stratum, known_cases, threshold;
  bool may_be_people = false;  // With no population column, each row is then one person.
};

// Columns in the file's order. An optional one is either whole or empty.
struct Frame {
  std::vector<std::string> id;
  std::vector<std::string> name;
  std::vector<std::string> stratum;
  std::vector<double> population;  // 0 is allowed here; planning leaves such PSUs out.
  v1::Coordinates coordinates = v1::COORDINATES_NONE;
  std::vector<double> x;  // Or the longitude.
  std::vector<double> y;  // Or the latitude.
  std::vector<double> known_cases;
  std::vector<double> threshold;

  std::vector<std::pair<std::string, std::string>> columns;  // What was read from which column.
  std::vector<std::string> warnings;

  size_t size() const { return id.size(); }
};

// Fails with every problem of the file at once.
absl::StatusOr<Frame> ReadFrame(std::string bytes, const FrameOptions& options);

}  // namespace caravan
