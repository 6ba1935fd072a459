// What a coordinator sees of a plan before freezing it. It shows no draw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/simulation/trial_summary.h"
#include "server/guide/plan_settings.h"
#include "server/monitor/survey_map.h"
#include "server/planning/plan_summary.h"

namespace caravan {

// Without what rests on the seed: the real plan gets one of its own, and so another sample.
PlanSummary SummariseUnfrozen(const Frame& frame, const FrozenPlan& trial);

struct FramePreview {
  Inline<PlanPreview> preview;
  Omittable<MapGeography> geography;
  CARAVAN_JSON_FIELDS(FramePreview, preview, geography)
};

struct TeamWorkload {
  std::string team;
  uint32_t psus = 0;  // Of its territory, as are the people.
  double population = 0;
  double visits = 0;  // To expect.
  CARAVAN_JSON_FIELDS(TeamWorkload, team, psus, population, visits)
};

struct PlanReview {
  PlanSummary plan;
  std::vector<SettingsSection> settings;
  bool records_people = false;
  std::vector<int32_t> territories;  // For each row of the frame, its team from 0, or else -1.
  bool territories_follow_draw = false;
  std::vector<TeamWorkload> workloads;
  double visits = 0;
  // Both are empty where households are drawn, unless their people were guessed.
  std::optional<double> examined, cost;
  CARAVAN_JSON_FIELDS(PlanReview, plan, settings, records_people, territories,
                      territories_follow_draw, workloads, visits, examined, cost)
};

struct ReviewAssumptions {
  CostRates costs;
  double participation = 1;
  std::optional<uint32_t> invited;  // In each PSU, where households are drawn.
};

PlanReview ReviewPlan(const Frame& frame, const FrozenPlan& trial, const ReviewAssumptions& assumed,
                      const Language& language);

}  // namespace caravan
