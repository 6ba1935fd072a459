#include "server/maps/boundaries.h"

#include <algorithm>

#include "engine/support/status.h"
#include "server/maps/outline.h"

namespace caravan {

std::string OutlineOfRow(const Frame& frame, size_t row, Vertex position) {
  constexpr size_t kFrameVertices = 3'000'000;  // The dashboard draws them all.
  return EncodeOutline(frame.shapes[row], position, frame.degrees(),
                       std::clamp<size_t>(kFrameVertices / frame.size(), 16, 1000));
}

std::string LegBoundaries(const Frame& frame, std::span<const size_t> rows, const v1::Leg& leg) {
  std::string lines;
  for (int psu = 0; !frame.shapes.empty() && psu < leg.x_size(); ++psu)
    absl::StrAppend(&lines, OutlineOfRow(frame, rows[psu], {leg.x(psu), leg.y(psu)}), "\n");
  return lines;
}

absl::Status StoreBoundaries(Database& database, const std::vector<std::string>& legs) {
  for (size_t leg = 0; leg < legs.size(); ++leg) {
    if (legs[leg].empty()) continue;
    RETURN_IF_ERROR(database.Run("INSERT INTO boundaries VALUES (?, ?)", {leg, Blob{legs[leg]}}));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> ReadLegBoundaries(Database& database, uint32_t leg) {
  return database.ReadBlob("boundaries", "outlines", leg);
}

absl::StatusOr<std::string> ReadAllBoundaries(Database& database) {
  std::string lines;
  RETURN_IF_ERROR(
      database.ForEach("SELECT outlines FROM boundaries ORDER BY leg", {}, [&](const SqlRow& row) {
        absl::StrAppend(&lines, row.Bytes(0));
        return absl::OkStatus();
      }));
  return lines;
}

}  // namespace caravan
