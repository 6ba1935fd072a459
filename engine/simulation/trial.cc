#include "engine/simulation/trial.h"

#include "engine/estimation/domains.h"
#include "engine/roads/quickest_route.h"

namespace caravan {

FieldWork::Found FieldWork::Visit(uint32_t unit) {
  if (last_ && terrain_.roads) {
    result.Add(DriveThrough({terrain_.roads.get(), terrain_.road_nodes}, std::array{*last_, unit}));
  } else if (last_ && !terrain_.spots.empty()) {
    result.distance +=
        GroundDistance(terrain_.spots[*last_], terrain_.spots[unit], terrain_.degrees);
  }
  last_ = unit;
  return Examine(unit, terrain_.take);
}

FieldWork::Found FieldWork::Examine(uint32_t unit, uint32_t take, uint32_t parts) {
  const double people = terrain_.populations[unit] / parts;
  double examined = std::max(1.0, std::nearbyint(people));
  double positive = truth_[unit] / parts;
  PsuTotal total = {positive, 0};
  if (take > 0 && take < people) {
    examined = take;
    positive = random_.Hypergeometric(terrain_.populations[unit], truth_[unit], examined);
    total = TotalOf({1,
                     SamplingFraction(people, 0, examined),
                     0,
                     {{0, 0, positive, people / examined, 1},
                      {0, 0, examined - positive, people / examined, 0}}});
  }
  ++result.psus;
  result.examined += examined;
  result.cases += positive;
  return {static_cast<uint64_t>(examined), static_cast<uint64_t>(std::nearbyint(positive)), total};
}

}  // namespace caravan
