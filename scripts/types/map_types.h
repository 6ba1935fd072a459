#pragma once

#include "device/core/map_actions.h"
#include "scripts/types/typescript.h"
#include "server/maps/base_map_summary.h"
#include "server/monitor/survey_map.h"

namespace caravan {

inline void AddMapTypes(TypeScript& types) {
  types.Add<MapGeography, BaseMapSummary, LegPlaces, MapCall, MapPart>();
}

}  // namespace caravan
