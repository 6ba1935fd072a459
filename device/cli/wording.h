// The core's JSON, put into sentences for a terminal.
#pragma once

#include <string>
#include <vector>

#include "engine/support/json.h"

namespace caravan {

std::string NextText(const Json& next);
std::string ClosedText(const Json& closed);
std::string CorrectedText(const Json& corrected);
std::string IngestedText(const Json& ingested);
std::string PersonText(const Json& saved);
std::string PeopleText(const Json& people);
std::string ListText(const Json& list);
std::string StatusText(const Json& status);
std::vector<std::string> StatusWarnings(const Json& status);
std::string HistoryText(const Json& history);

}  // namespace caravan
