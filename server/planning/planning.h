// From a frame and the coordinator's choices to the frozen plan.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/estimation/interval.h"
#include "engine/sampling/neighbours.h"
#include "server/forms/read_form.h"
#include "server/intake/frame.h"
#include "server/planning/analysis_choices.h"
#include "server/store/frozen_plan.h"

namespace caravan {

struct FrameRoads;

struct ClusterOptions {
  std::string units;       // "areas", "people", or empty to tell from the frame.
  std::string neighbours;  // "grid", "nearest:K", "border" or "reported", unless there are `links`.
  std::optional<Links> links;                           // Between rows of the frame.
  std::optional<std::vector<uint32_t>> initial_sample;  // Rows of the frame, in order.
  std::string initial;                                  // Its design, where it is to be drawn.
  std::optional<uint32_t> retest_days;
};

// For a fixed-size design, be it the survey's or that of an initial sample.
struct FixedOptions {
  std::vector<std::string> balance;  // Among the frame's `numbers`.
  std::string allocation;            // "proportional", "neyman", or empty for the first.
  bool equal = false;                // Equal probabilities, and not by population.
};

struct GlsOptions {
  std::string map;  // "polygons", "grid", "points", or empty for polygons if the frame has them.
  std::optional<double> gamma, eta, precision;
  std::optional<uint32_t> people, lattice;
};

struct WaveOptions {
  std::optional<uint32_t> count;
  std::optional<double> focus;
};

// What teams record, and of whom.
struct RecordingOptions {
  std::string record;  // "counts", "people", "households", or empty to leave it to each team.
  std::optional<uint32_t> segments, households, max_age;
  bool one_person = false;
  std::string sex, condition;
};

struct PlanOptions {
  std::string name;
  std::string design;
  uint32_t size = 0;
  uint32_t teams = 1;
  std::optional<double> threshold;  // Per-PSU thresholds come in the frame.
  std::optional<uint64_t> min_cases;
  std::string route = "given";
  std::string seed;
  std::optional<double> floor;
  std::optional<double> floor_share;
  std::optional<uint32_t> max_run;
  std::optional<double> expected_prevalence;
  std::string estimator;  // Empty for the design's default.
  bool screening_triggers = false;
  uint32_t take = 0;
  bool check_digit = false;
  ClusterOptions clusters;
  FixedOptions fixed = {};
  GlsOptions gls = {};
  std::string limits = {};  // Empty for the default.
  std::optional<double> clustering = {};
  std::optional<uint32_t> min_age = {};
  AnalysisChoices analysis = {};
  bool lock = false;
  Warnings warnings = {};               // From reading the files of links and of initial units.
  std::optional<uint32_t> budget = {};  // The most visits in all.
  std::vector<std::string> stratum_sizes = {};  // Each is NAME=SIZE.
  bool foresee_visits = false;                  // It takes a short simulation.
  WaveOptions waves = {};
  std::vector<std::string> covariates = {};  // Among the frame's `numbers`.
  RecordingOptions recording = {};
  std::vector<CheckedForm> forms = {};
  std::shared_ptr<const FrameRoads> roads = {};  // Made for the same frame.
  std::optional<double> days_per_psu = {};
};

// The same frame and options give the same bytes.
absl::StatusOr<FrozenPlan> FreezePlan(const Frame& frame, const PlanOptions& options);

LimitsRule LimitsRuleOf(const v1::Plan& plan);
// The most visits in all, if a frozen plan has a limit.
std::optional<uint32_t> BudgetOf(const v1::Plan& plan);

}  // namespace caravan
