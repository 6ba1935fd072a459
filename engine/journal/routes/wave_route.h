// The stops of the waves that have come so far, the earliest wave first.
#pragma once

#include "engine/journal/routes/fixed_route.h"

namespace caravan {

class WaveRoute : public FixedRoute {
 public:
  using FixedRoute::FixedRoute;

  bool expects_wave() const override {
    return !plan().waves.ended && plan().waves.drawn < PlannedWaves(*plan().plan);
  }

  // Only the stops, since any other PSU may be in another team's wave.
  void ForEachDraw(absl::FunctionRef<void(const Draw&)> visit) const override {
    FixedRoute::ForEachDraw([&](const Draw& draw) {
      if (plan().legs[draw.stop.leg].drawn(draw.stop.psu) != nullptr) visit(draw);
    });
  }
};

}  // namespace caravan
