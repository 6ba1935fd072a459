// The keys of DesignJson() in words, for a terminal and for the report.
#pragma once

#include "server/output/json_words.h"

namespace caravan {

// A sentence for each of the route, the PSUs ruled out, the spatial balance and GLS.
std::vector<std::string> DesignSentences(const Json& design);

// Empty without --balance.
TextRows BalanceRows(const Json& design);

// Both, for a terminal.
std::string DesignText(const Json& design);

}  // namespace caravan
