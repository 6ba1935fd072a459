#include "engine/simulation/trial.h"

#include "engine/estimation/domains.h"

namespace caravan {

FieldWork::Found FieldWork::Visit(uint32_t unit) {
  if (!terrain_.spots.empty()) {
    const Spot* here = &terrain_.spots[unit];
    if (last_ != nullptr) result.distance += GroundDistance(*last_, *here, terrain_.degrees);
    last_ = here;
  }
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
