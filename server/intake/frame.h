// The sampling frame: the list of PSUs, checked.
#pragma once

#include <map>
#include <optional>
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
  std::string ruled_out = {};
  // Further columns of numbers, each with the option that asks for it.
  std::vector<std::pair<std::string, std::string>> numbers = {};
  // A second file, and its column of codes: "CODE", "OURS=THEIRS", or empty for the two files' ids.
  std::optional<NamedFile> join = {};
  std::string join_by = {};
  bool keep_sums = false;  // Rows that are sums of others are PSUs all the same.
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
  std::vector<std::string> ruled_out;  // The reason, or empty.
  std::vector<Shape> shapes;
  std::map<std::string, std::vector<double>> numbers;  // By the name that was asked for.

  std::vector<std::pair<std::string, std::string>> columns;  // What was read from which column.
  Warnings warnings;

  size_t size() const { return id.size(); }
  bool degrees() const { return coordinates == v1::COORDINATES_DEGREES; }
  absl::string_view StratumOf(size_t row) const {
    return stratum.empty() ? absl::string_view() : stratum[row];
  }
  bool IsRuledOut(size_t row) const { return !ruled_out.empty() && !ruled_out[row].empty(); }
  bool InTarget(size_t row) const { return population[row] > 0 && !IsRuledOut(row); }
};

// Why a PSU is ruled out. A column of reasons may be one of flags, so "no" and its like give none.
std::string ReasonIn(absl::string_view cell);

// Fails with every problem of the file at once.
absl::StatusOr<Frame> ReadFrame(std::string bytes, const FrameOptions& options);

// Its two steps: the rows that are asked for, joined to the second file's; and the frame from them.
absl::StatusOr<Table> ReadFrameTable(std::string bytes, const FrameOptions& options);
absl::StatusOr<Frame> FrameFrom(Table table, const FrameOptions& options);

}  // namespace caravan
