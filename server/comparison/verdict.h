// Whether adapting would pay.
#pragma once

#include "server/comparison/design_figures.h"

namespace caravan {

// Adapting pays if it finds a tenth more cases in each person examined, at an error no more than a
// quarter above what the other design would have with as many people.
inline constexpr double kWorthwhileYield = 1.1;
inline constexpr double kBearableError = 1.25;

// `best_fixed` is the fixed design with the least error at as many visits, if it was sought.
AdaptingVerdict VerdictOn(const Tried& tried, const Tried& who,
                          const std::optional<Tried>& best_fixed);

}  // namespace caravan
