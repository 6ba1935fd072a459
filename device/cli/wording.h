// The core's results, put into sentences for a terminal.
#pragma once

#include <string>

#include "device/core/action_results.h"

namespace caravan {

std::string NextText(const NextStop& next);
// Requires a close that was saved.
std::string ClosedText(const CloseResult& result);
std::string CorrectedText(const CorrectionResult& result);
std::string IngestedText(const IngestedView& ingested);
std::string PersonText(const PersonResult& saved);
std::string NoteText(const UnitNote& kept);
std::string PeopleText(const PeopleList& list);
std::string HouseholdText(const HouseholdResult& saved);
std::string HouseholdsText(const HouseholdList& list);
std::string ListText(const VisitList& list);
std::string StatusText(const TabletStatus& status);
std::vector<std::string> StatusWarnings(const JoinedStatus& status);
std::string HistoryText(const TeamHistory& history);
std::string FormsText(const FormList& list);
std::string FormText(const OpenedForm& form);
std::string AnswersText(const AnswersResult& result);

}  // namespace caravan
