// What the commands and the dashboard say of the base map.
#pragma once

#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/survey.h"

namespace caravan {

struct StoredBaseMap {
  std::string version;
  bool vector = false;
  int min_zoom = 0, max_zoom = 0;
  uint64_t bytes = 0;
  std::string credit;
  CARAVAN_JSON_FIELDS(StoredBaseMap, version, vector, min_zoom, max_zoom, bytes, credit)
};

struct TeamMapSize {
  std::string team;
  uint64_t bytes = 0;
  CARAVAN_JSON_FIELDS(TeamMapSize, team, bytes)
};

struct BaseMapSummary {
  std::optional<StoredBaseMap> map;
  std::vector<TeamMapSize> teams;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(BaseMapSummary, map, teams, warnings)
};

// The teams' sizes take a pass over the map's index for each.
absl::StatusOr<BaseMapSummary> SummariseBaseMap(Survey& survey, bool with_teams);

}  // namespace caravan
