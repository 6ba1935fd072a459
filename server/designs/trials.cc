#include "server/designs/trials.h"

#include "engine/sampling/legs.h"
#include "engine/support/status.h"
#include "server/designs/designs.h"
#include "server/planning/frame_roads.h"
#include "server/planning/plan_options.h"

namespace caravan {

absl::StatusOr<DesignTrial> MakeTrial(const Frame& frame, const PlanOptions& options) {
  ASSIGN_OR_RETURN(PlanDraft made, DraftDesign(frame, options));
  RETURN_IF_ERROR(Workloads(options.size, options.teams).status());
  const auto draft = std::make_shared<PlanDraft>(std::move(made));
  Terrain terrain = {draft->order.Of(frame.population),
                     draft->order.Spots(frame),
                     frame.degrees(),
                     draft->plan.take(),
                     options.teams,
                     LimitsRuleOf(draft->plan)};
  if (options.roads) {
    terrain.roads = options.roads->rows.times;
    terrain.road_nodes = options.roads->rows.Of(draft->order.rows).nodes;
  }
  ASSIGN_OR_RETURN(std::unique_ptr<Trial> trial,
                   FamilyOf(draft->plan).MakeTrial(frame, options, std::move(terrain), draft));
  return DesignTrial{draft, std::move(trial)};
}

PlanOptions OptionsOfDesign(const Frame& frame, PlanOptions shared, const std::string& design) {
  ChooseDesign(design, shared);
  const absl::StatusOr<const DesignInfo*> info = FindDesign(shared.design);
  if (!info.ok()) return shared;
  DropUnusedOptions(shared);
  (*info)->family().CompleteForSimulation(frame, shared);
  const std::vector<EstimatorName> estimators = EstimatorsOf(shared);
  if (std::none_of(estimators.begin(), estimators.end(),
                   [&](const EstimatorName& one) { return one.name == shared.estimator; }))
    shared.estimator.clear();
  return shared;
}

}  // namespace caravan
