// The way to a stop, and how it lies to the hot unit that brought it in.
#pragma once

#include "device/core/view_results.h"

namespace caravan {

Approach ViewApproach(const Route& route, const Stop& stop);

}  // namespace caravan
