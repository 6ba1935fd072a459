// Finding the table among a sheet's titles, tags, totals and footnotes.
#pragma once

#include "server/intake/table.h"

namespace caravan {

// From the table's grid, sets its header and its rows. Its notes say what was left out.
absl::Status FindTable(Table& table);

// "Total", "Sub total:", "Total Malawi", "District total" and their like.
bool MentionsTotal(absl::string_view cell);

}  // namespace caravan
