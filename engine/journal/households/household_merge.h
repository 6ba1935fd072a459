// From every tablet's records of households to one list. The result depends on the set of records,
// and not on their order of arrival.
#pragma once

#include <vector>

#include "engine/journal/people/person_merge.h"

namespace caravan {

// One for each id, in order, without the withdrawn. `records` are of one PSU, in the fold's order.
// Of visits that did not know of each other, the one that got furthest holds.
std::vector<ListedHousehold> MergeHouseholds(const PersonRecords& records);

}  // namespace caravan
