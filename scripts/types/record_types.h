#pragma once

#include "scripts/types/typescript.h"
#include "server/api/route_results.h"
#include "server/records/naming.h"
#include "server/records/psu_list.h"
#include "server/records/record_history.h"
#include "server/records/team_queries.h"

namespace caravan {

inline void AddRecordTypes(TypeScript& types) {
  types.Add<PsuRows, PersonRows, HouseholdRows, SpecimenRows, PersonRecord, HouseholdRecord,
            SentQueries, SurveyNames, Monitoring>();
}

}  // namespace caravan
