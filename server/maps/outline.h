// An outline is a simplified polygon as one line of text. web/map/outline.ts reads it too.
//
// Its numbers are written as in Google's encoded polylines. It starts with three: the exponent of
// its step, which is a power of ten; how many steps it may stray from the true polygon; and its
// reach. Each ring follows after a space, as moves in x and y, of which the first is from the PSU's
// position. A point is inside if it is in an odd number of rings.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "engine/sampling/shapes.h"

namespace caravan {

// Empty if the shape is nowhere near `position`, as when the two are in different units.
std::string EncodeOutline(const Shape& shape, Vertex position, bool degrees, size_t most_vertices);

// No ring is marked as a hole.
Shape DecodeOutline(absl::string_view outline, Vertex position);

// How far it goes from its PSU's position, in x or in y. 0 if it is empty.
double ReachOf(absl::string_view outline);

}  // namespace caravan
