// The frame's polygons, kept as outlines. They are only drawn, so the plan's hash leaves them out.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/journal/storage/sqlite.h"
#include "server/intake/frame.h"

namespace caravan {

// The outline of one row, for a PSU at `position`. The more rows a frame has, the coarser it is.
// Requires that the frame has shapes.
std::string OutlineOfRow(const Frame& frame, size_t row, Vertex position);

// A line for each PSU of the leg, which was made from those rows. Empty without shapes.
std::string LegBoundaries(const Frame& frame, std::span<const size_t> rows, const v1::Leg& leg);

// `legs` has LegBoundaries() of each, or is empty.
absl::Status StoreBoundaries(Database& database, const std::vector<std::string>& legs);
// Empty if that leg of the plan has none.
absl::StatusOr<std::string> ReadLegBoundaries(Database& database, uint32_t leg);
// Those of every leg in turn, and so a line for each PSU by its number.
absl::StatusOr<std::string> ReadAllBoundaries(Database& database);

}  // namespace caravan
