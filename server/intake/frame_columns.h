// Which column of a table plays which part in a frame.
#pragma once

#include <optional>

#include "server/intake/frame.h"

namespace caravan {

struct FrameColumns {
  size_t id = 0;
  std::optional<size_t> population, name, stratum, known_cases, threshold, x, y, ruled_out;
  std::vector<size_t> numbers;
  v1::Coordinates coordinates = v1::COORDINATES_NONE;
  bool position_in_one = false;  // `x` and `y` are then the same column.
  Warnings notes;
  std::vector<std::pair<std::string, std::string>> chosen;  // Each part, and its column's name.
};

// The table itself or the one joined to it, whichever is GeoJSON; else null.
const Table* MapIn(const Table& table);

// Each table's column of codes.
absl::StatusOr<std::pair<size_t, size_t>> ChooseJoinColumns(const Table& first, const Table& second,
                                                            const FrameOptions& options);

// A population that is missing goes to `problems`, so that the rows can still be checked.
absl::StatusOr<FrameColumns> ChooseColumns(const Table& table, const FrameOptions& options,
                                           Problems& problems);

}  // namespace caravan
