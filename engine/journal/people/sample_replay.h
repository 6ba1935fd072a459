// Drawing a PSU's second-stage sample again, from the list that its tablet had.
#pragma once

#include "engine/journal/people/person_merge.h"

namespace caravan {

// Those of `records` that the tablet had when it drew. Nothing where that is not certain: the draw
// then cannot be repeated, and it stands.
absl::StatusOr<std::optional<PersonRecords>> HeardAtDraw(const TeamJournal& journal,
                                                         const PeopleFold::Entry& sample,
                                                         const PersonRecords& records);

// The ids of the PSU's eligible people; with a `household`, of its members alone.
std::vector<std::string> MergedList(const PersonRecords& records, const std::string& psu,
                                    const std::string& household = "");

// FailedPrecondition if the list gives another sample. `records` are all those of everyone who was
// ever listed in the PSU, in the order that MergePeople() takes.
absl::Status ReplaySample(const TeamJournal& journal, const PeopleFold::Entry& sample,
                          const PersonRecords& records);

}  // namespace caravan
