// Recording people, drawing the second stage, and closing a PSU from its people.
#pragma once

#include <optional>
#include <string>

#include "device/core/action_results.h"
#include "device/core/field_work.h"
#include "engine/journal/people/person_edits.h"

namespace caravan {

// A helper may record where the lead may yet go, since it may not have heard.
absl::Status CheckMayRecordIn(const TeamJournal& journal, const Member& self,
                              const std::string& psu);
// Only the lead, at a stop that has not ended.
absl::Status CheckMayDrawIn(const TeamJournal& journal, const Member& self, const std::string& psu);
// Adds the events of a draw, which name how much of the other writers' records it knew.
absl::Status AddDraw(const TeamJournal& journal, const Member& self, v1::SecondStage draw,
                     std::vector<v1::Event>& events);
// `wanted` if the team may work there, or else the current stop.
absl::StatusOr<std::string> PsuToShow(const Route& route, const std::optional<std::string>& wanted);
std::vector<HelperRecords> HelpersHeard(const TeamJournal& journal, const KeptFold& fold,
                                        const std::string& psu);
absl::Status UnknownHousehold(const std::string& psu, const std::string& id);

// For the lead and its helpers. Each is one durable transaction. Its warnings are of likely
// mistakes.
absl::StatusOr<PersonResult> RecordPerson(TabletStore& store, Environment& environment,
                                          Intent intent, const PersonChange& change);

// The lead only, once for each PSU.
absl::Status DrawSecondStage(TabletStore& store, Environment& environment, Intent intent,
                             const std::string& psu);

// Fills in a close's counts from the PSU's people if it has none, and else checks that it may have
// its own. It returns warnings of likely mistakes, and the conflicts that are still open there.
// Call these inside a transaction.
absl::StatusOr<Warnings> CompleteClose(TabletStore& store, const std::string& psu,
                                       bool despite_people, v1::Close& close);

// A PSU's people, their sum, and what has been heard from each helper.
absl::StatusOr<PeopleList> PeopleView(TabletStore& store, const std::optional<std::string>& wanted);

}  // namespace caravan
