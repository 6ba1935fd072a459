// The three draws of a PSU whose households are listed. A tablet makes each with these functions,
// and every fold repeats it with them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/journal/people/person_merge.h"

namespace caravan {

// Segments with probabilities proportional to their rough sizes, by Brewer's method.
absl::StatusOr<v1::SecondStage> DrawSegments(const TeamPlan& plan, const std::string& psu,
                                             std::span<const uint32_t> sizes);

// A simple random sample of those of `list` that are in the segment. `drawn` has the PSU's earlier
// draws.
absl::StatusOr<v1::SecondStage> DrawHouseholds(const TeamPlan& plan, const std::string& psu,
                                               const PsuHouseholds& drawn, uint32_t segment,
                                               const std::vector<ListedHousehold>& list);

std::vector<std::string> EligibleMembers(const PsuPeople& psu, const std::string& household);

// One of the household's eligible members, with equal chances.
absl::StatusOr<v1::SecondStage> DrawMember(const TeamPlan& plan, const std::string& psu,
                                           const std::string& household,
                                           const std::vector<std::string>& eligible);

// Adds a draw to `drawn`. FailedPrecondition if it had been made already, or if what its tablet had
// heard of `records` gives another. They are the PSU's records of households, or for the draw of a
// member those of everyone who was ever in that household.
absl::Status ReplayHouseholdDraw(const TeamJournal& journal, const PeopleFold::Entry& draw,
                                 const PersonRecords& records, PsuHouseholds& drawn);

}  // namespace caravan
