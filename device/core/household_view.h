// A PSU's households: what is done, what is left, and who needs a second visit.
#pragma once

#include <optional>
#include <string>

#include "device/core/household_results.h"
#include "device/core/tablet_store.h"

namespace caravan {

// By default of the current stop. With `only`, the list has that household alone, and its members.
// Call it inside a transaction.
absl::StatusOr<HouseholdList> HouseholdsView(TabletStore& store,
                                             const std::optional<std::string>& wanted,
                                             const std::optional<std::string>& only);

}  // namespace caravan
