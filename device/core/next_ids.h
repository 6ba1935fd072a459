// The ids that a tablet offers for its next person and household, so that nobody has to type one.
#pragma once

#include <string>

#include "device/core/household_results.h"
#include "device/core/tablet_store.h"
#include "engine/journal/fold/names.h"

namespace caravan {

// Each follows the last that this tablet added in the PSU, if that ends in a number. The first is
// made of the PSU's id and the tablet's letter, so that no two tablets offer the same; a member's,
// of the id of their `household`.
NextIds NextIdsOf(const TeamJournal& journal, const Member& self, const KeptFold& fold,
                  const std::string& psu, const std::string& household);
// The same for this tablet. Call it inside a transaction.
absl::StatusOr<NextIds> NextIdsView(TabletStore& store, const std::string& psu,
                                    const std::string& household);

}  // namespace caravan
