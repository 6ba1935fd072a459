// Draws 5 of 100 villages along a road by the local pivotal method, and prints their numbers.
#include <cstdio>

#include "engine/sampling/fixed_design.h"
#include "engine/simulation/random.h"

int main() {
  caravan::FixedDesign design = {caravan::FixedMethod::kLocalPivotal, {100}, {5}, {}, {}, {}};
  std::vector<double> populations;
  for (int village = 0; village < 100; ++village) {
    design.spots.push_back(caravan::SpotAt(village, 0, false));
    populations.push_back(500 + village);
  }
  if (!design.ShareBy(populations).ok()) return 1;
  caravan::Random random(1);
  for (const uint32_t village : design.Draw(random.AsUniforms())) std::printf("%u\n", village);
}
