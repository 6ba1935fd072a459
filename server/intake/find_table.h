// Finding the table among a sheet's titles, tags, totals and footnotes.
#pragma once

#include "server/intake/table.h"

namespace caravan {

// From the table's grid, sets its header and its rows. Its notes say what was left out.
absl::Status FindTable(Table& table);

// "Total", "Subtotal:", "Total Malawi" and their like.
bool SaysTotal(absl::string_view cell);

}  // namespace caravan
