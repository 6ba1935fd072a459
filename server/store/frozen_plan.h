// A plan as it is stored.
#pragma once

#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/support/json_fields.h"
#include "engine/support/warning.h"

namespace caravan {

// Of an adaptive design. All but the budget are absent where they cannot be foreseen.
struct ExpectedVisits {
  std::optional<double> mean, p95;
  std::optional<double> prevalence, clustering;  // What was assumed.
  bool guessed = false;                          // Nothing told the prevalence.
  std::optional<uint32_t> budget;
  CARAVAN_JSON_FIELDS(ExpectedVisits, mean, p95, prevalence, clustering, guessed, budget)
};

struct FrozenPlan {
  v1::Plan plan;
  std::vector<std::string> parts;  // The encoded plan, and then each encoded leg.
  std::string seed;
  Warnings warnings;
  std::optional<ExpectedVisits> visits = {};  // Like the warnings, it is told and not stored.
  std::vector<std::string> boundaries = {};   // Of each leg: see server/maps/boundaries.h.
};

}  // namespace caravan
