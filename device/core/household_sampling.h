// The tablet's draws in a PSU whose households are listed, and what closing it asks of them. Each
// draw is one durable transaction, and can be made only once.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "device/core/field_work.h"

namespace caravan {

// Until households have been drawn, or someone has been examined.
bool MayCutIntoSegments(const PsuPeople& psu);

// The lead only. `sizes` are the rough sizes of segments 1, 2, and so on.
absl::Status SampleSegments(TabletStore& store, Environment& environment, Intent intent,
                            const std::string& psu, const std::vector<uint64_t>& sizes);

// The lead only. Without a `segment`, in every drawn one that is left, none of which may be empty.
absl::Status SampleHouseholds(TabletStore& store, Environment& environment, Intent intent,
                              const std::string& psu, std::optional<uint64_t> segment);

// Any tablet, since it is done at the door.
absl::Status SampleMember(TabletStore& store, Environment& environment, Intent intent,
                          const std::string& psu, const std::string& household);

// Fails while a draw of households is missing, and else tells of the work that is left.
absl::StatusOr<Warnings> CheckHouseholdsAtClose(const v1::HouseholdPlan& plan,
                                                const std::string& id, const PsuPeople& psu);

}  // namespace caravan
