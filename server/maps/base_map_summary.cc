#include "server/maps/base_map_summary.h"

#include "server/maps/messages.h"
#include "server/maps/team_map.h"

namespace caravan {

absl::StatusOr<BaseMapSummary> SummariseBaseMap(Survey& survey, bool with_teams) {
  BaseMapSummary summary;
  ASSIGN_OR_RETURN(std::optional<PmtilesFile> base, OpenBaseMap(survey));
  if (!base) return summary;
  summary.map = {base->notes().id, !IsPicture(base->kind()), base->min_zoom(), base->max_zoom(),
                 base->size(),     base->notes().credit};
  if (base->notes().credit.empty()) summary.warnings.push_back({&messages::kNoMapCredit});
  if (!with_teams) return summary;
  std::vector<std::string> missed;
  for (const std::string& team : survey.plan().teams()) {
    ASSIGN_OR_RETURN(const auto map, TeamMap::Of(survey, *base, team, base->max_zoom()));
    summary.teams.push_back({team, map->size()});
    if (map->max_zoom() < base->max_zoom()) missed.push_back(team);
  }
  if (!missed.empty())
    summary.warnings.push_back({&messages::kMapMissesTeams, {{"teams", missed}}});
  return summary;
}

}  // namespace caravan
