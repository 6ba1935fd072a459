// Which column of a table plays which part in a frame.
#pragma once

#include <optional>

#include "server/intake/frame.h"

namespace caravan {

struct FrameColumns {
  size_t id = 0;
  std::optional<size_t> population, name, stratum, known_cases, threshold, x, y;
  v1::Coordinates coordinates = v1::COORDINATES_NONE;
  std::vector<std::pair<std::string, std::string>> chosen;  // Each part, and its column's name.
};

absl::StatusOr<FrameColumns> ChooseColumns(const Table& table, const FrameOptions& options);

}  // namespace caravan
