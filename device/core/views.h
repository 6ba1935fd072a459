// What a tablet shows, as JSON. docs/embedding.md lists the keys. Call these inside a transaction.
#pragma once

#include <string>

#include "device/core/tablet_store.h"
#include "engine/support/json.h"

namespace caravan {

// The current stop. It fails where the tablet may not decide.
absl::StatusOr<Json> NextView(TabletStore& store);

// Works at every stage, even before joining.
absl::StatusOr<Json> StatusView(TabletStore& store);

// The stops that have ended, and the records that do not count.
absl::StatusOr<Json> HistoryView(TabletStore& store);

// The current row of the updating matrix, for up to `count` PSUs from the current stop on.
absl::StatusOr<Json> RowView(TabletStore& store, size_t count);

// What a map may show of a PSU. Nothing tells which of those ahead will be drawn.
enum class MapState { kAhead, kSkipped, kVisited, kHot, kUnreachable, kToVisit, kCurrent };

// Fills `points` for the current leg, or the last once the route has ended: for each PSU in route
// order, x, y and its MapState, as three native 32-bit floats. Planar coordinates are given from
// the first PSU's; without any, there are no points. Under ACS `chosen` may name the unit to mark
// current.
absl::StatusOr<Json> MapView(TabletStore& store, const std::optional<std::string>& chosen,
                             std::string& points);

}  // namespace caravan
