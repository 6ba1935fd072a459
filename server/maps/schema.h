// The survey database's table of boundaries. The base map is a file of its own: see base_map.h.
#pragma once

namespace caravan {

constexpr char kMapSchemaV4[] = R"sql(
-- Each leg's outlines, a line for each PSU. There are no rows if the frame had no polygons.
CREATE TABLE boundaries (leg INTEGER PRIMARY KEY, outlines BLOB NOT NULL);
)sql";

}  // namespace caravan
