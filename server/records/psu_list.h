// Pages of the frame's PSUs, with what has become of each.
#pragma once

#include <vector>

#include "server/monitor/psu_history.h"
#include "server/records/list_request.h"

namespace caravan {

enum class PsusShown { kSelected, kClosed, kOpen, kUnreachable, kWithCases, kCorrected, kAll };
inline constexpr std::array<const char*, 7> kPsusShownNames = {
    "selected", "closed", "open", "unreachable", "with_cases", "corrected", "all"};

struct PsuRow {
  std::string team, psu, name;
  double population = 0;
  Word<kPsuStandingNames> state;
  Inline<CountsView> counts;
  std::optional<std::string> ended;
  CARAVAN_JSON_FIELDS(PsuRow, team, psu, name, population, state, counts, ended)
};

struct PsuRows {
  Inline<ListPage> page;
  std::vector<PsuRow> rows;
  CARAVAN_JSON_FIELDS(PsuRows, page, rows)
};
// By team, in the order of its route. It searches their ids and names.
PsuRows ListPsus(const std::vector<TeamState>& teams, const ListRequest& request, PsusShown shown);

}  // namespace caravan
