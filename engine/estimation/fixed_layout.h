// How a drawn sample lies in its design, for the planner and the simulator alike.
#pragma once

#include "engine/estimation/fixed_variance.h"
#include "engine/sampling/fixed_design.h"

namespace caravan {

// `populations` has one for each unit. The layout points into the design.
FixedLayout LayoutOf(const FixedDesign& design, std::span<const double> populations,
                     std::span<const uint32_t> sample);

}  // namespace caravan
