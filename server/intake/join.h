// Two tables made one by a code, as when populations and positions come in different files.
#pragma once

#include "server/intake/table.h"

namespace caravan {

// Gives each row of `table` the columns of the row of `second` with the same code. A row with no
// match, or with two, is one of its problems; one of `second` that nothing matches is a note.
void Join(Table& table, size_t column, Table second, size_t second_column);

}  // namespace caravan
