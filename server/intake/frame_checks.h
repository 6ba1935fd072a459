// What shows only when a frame's rows are seen together. The frame has a row for each of the
// table's.
#pragma once

#include "server/intake/frame.h"

namespace caravan {

// Gives the frame the table's polygons, if every row has one. Areas that overlap are a problem.
void TakeShapes(const Table& table, Frame& frame, Problems& problems);

// Rows that may be subtotals, and positions that would fit the rest if they were swapped.
void DoubtFrame(const Table& table, const Frame& frame, Problems& doubts);

// Populations with fractions, if every one of those could be a whole number of thousands.
void DoubtThousands(const Table& table, size_t column, const Frame& frame, Problems& doubts);

}  // namespace caravan
