#include "server/output/matrix.h"

namespace caravan {

size_t StepsTaken(const Route& route, size_t leg) {
  size_t steps = 0;
  route.ForEachDraw([&](const Draw& draw) { steps += draw.stop.leg == leg ? 1 : 0; });
  return steps;
}

void ForEachMatrixRow(const Route& route, size_t leg, size_t first, size_t last,
                      absl::FunctionRef<void(size_t step, const std::vector<double>& row)> visit) {
  std::vector<double> selected;
  const auto offer = [&](const SequentialWalk& walk) {
    if (walk.position() < first || walk.position() > last) return;
    std::vector<double> row = walk.Row();
    row.insert(row.begin(), selected.begin(), selected.end());
    visit(walk.position(), row);
  };
  const TeamLeg& plan = route.plan().legs[leg];
  offer(SequentialWalk(plan.rule, plan.initial()));
  route.Sequential()->ForEachStep([&](const Draw& draw, const SequentialWalk& after) {
    if (draw.stop.leg != leg) return;
    selected.push_back(draw.visit ? 1 : 0);
    offer(after);
  });
}

}  // namespace caravan
