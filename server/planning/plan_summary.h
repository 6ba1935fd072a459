// What a coordinator is told of a frame and of a plan.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/people/eligibility.h"
#include "engine/support/error_result.h"
#include "engine/support/json_fields.h"
#include "server/intake/frame.h"
#include "server/planning/field_days.h"
#include "server/store/frozen_plan.h"

namespace caravan {

struct FrameSummary {
  uint64_t psus = 0;
  double population = 0;
  uint64_t empty_psus = 0, ruled_out_psus = 0;
  Named<std::string> columns;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(FrameSummary, psus, population, empty_psus, ruled_out_psus, columns, warnings)
};
FrameSummary SummariseFrame(const Frame& frame);

struct RouteSummary {
  double given = 0, shortest = 0, saved = 0;
  std::string unit;
  CARAVAN_JSON_FIELDS(RouteSummary, given, shortest, saved, unit)
};

struct RuledOutSummary {
  std::string reason;
  int64_t psus = 0;
  double population = 0;
  CARAVAN_JSON_FIELDS(RuledOutSummary, reason, psus, population)
};

struct BalanceSummary {
  std::string column;
  double total = 0, estimate = 0;
  std::optional<double> relative_error;
  CARAVAN_JSON_FIELDS(BalanceSummary, column, total, estimate, relative_error)
};

struct GlsSummary {
  uint32_t positions = 0, people = 0;
  double gamma = 0, eta = 0;
  std::string map;
  uint32_t lattice = 0;
  CARAVAN_JSON_FIELDS(GlsSummary, positions, people, gamma, eta, map, lattice)
};

struct WavesSummary {
  std::vector<uint32_t> sizes;
  double focus = 0;
  CARAVAN_JSON_FIELDS(WavesSummary, sizes, focus)
};

struct HouseholdSummary {
  uint32_t segments = 0, take = 0;
  bool one_person = false;
  CARAVAN_JSON_FIELDS(HouseholdSummary, segments, take, one_person)
};

// Each member is there only if the plan has it.
struct DesignSummary {
  Omittable<RouteSummary> route;
  Omittable<FieldWorkSummary> field_work;  // With a road map, in place of `route`.
  Omittable<std::vector<RuledOutSummary>> ruled_out;
  Omittable<double> spatial_balance;
  Omittable<std::vector<BalanceSummary>> balance;
  Omittable<GlsSummary> gls;
  Omittable<ExpectedVisits> visits;  // Only as the plan is made.
  Omittable<WavesSummary> waves;
  Omittable<bool> lock;
  Omittable<Word<kRecordingNames>> recording;
  Omittable<HouseholdSummary> households;
  Omittable<EligibilityView> eligibility;
  CARAVAN_JSON_FIELDS(DesignSummary, recording, households, eligibility, route, ruled_out,
                      spatial_balance, balance, gls, visits, waves, lock, field_work)
};
DesignSummary SummariseDesign(const v1::Plan& plan);

struct LegRow {
  std::string team, stratum;
  uint32_t psus = 0;
  double population = 0;
  uint32_t size = 0;
  CARAVAN_JSON_FIELDS(LegRow, team, stratum, psus, population, size)
};

struct PlanSummary {
  Inline<FrameSummary> frame;  // Its warnings include the plan's.
  std::string design;
  uint32_t size = 0;
  Omittable<std::string> plan_hash;  // A preview has none.
  std::vector<std::string> teams;
  Inline<DesignSummary> drawn;
  std::vector<LegRow> legs;
  Omittable<std::vector<std::string>> notes;  // In a preview: `drawn`, in sentences.
  CARAVAN_JSON_FIELDS(PlanSummary, frame, design, size, plan_hash, teams, drawn, legs, notes)
};
PlanSummary SummarisePlan(const Frame& frame, const FrozenPlan& frozen);

// How a file is read and, once there is a size, what the plan would be.
struct PlanPreview {
  std::vector<std::string> header;
  Omittable<std::string> fault;
  Omittable<ErrorResult> failure;  // `fault`, with its code and values.
  Omittable<FrameSummary> frame;
  Omittable<std::vector<Json>> rows;  // The frame's first ones, by column.
  Omittable<std::string> points;
  Omittable<PlanSummary> plan;
  Omittable<bool> records_people;  // With `plan`.
  CARAVAN_JSON_FIELDS(PlanPreview, header, fault, failure, frame, rows, points, plan,
                      records_people)
};

// Whether the plan shows that teams will record people one by one. Under any other they still may.
bool RecordsPeople(const v1::Plan& plan);

}  // namespace caravan
