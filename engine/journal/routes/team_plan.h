// The part of the frozen plan that one team works from.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "caravan/v1/plan.pb.h"
#include "engine/journal/routes/designs.h"
#include "engine/sampling/hot_rule.h"
#include "engine/sampling/sequential_walk.h"

namespace caravan {

std::string PlanHash(absl::string_view encoded_plan);
std::string LegHash(absl::string_view encoded_leg);
std::string SeedHash(absl::string_view seed);
std::string LegKey(absl::string_view seed, uint32_t leg);

void AppendText(v1::TextColumn* column, absl::string_view text);
// Empty where the column is absent.
absl::string_view TextAt(const v1::TextColumn& column, size_t row);

// Checks the bytes against their hash.
absl::StatusOr<v1::Plan> ParsePlan(absl::string_view encoded, absl::string_view hash);
std::vector<uint32_t> LegsOfTeam(const v1::Plan& plan, absl::string_view team);
// `own_threshold` is the PSU's, where the plan has a column of them.
HotRule HotRuleOf(const v1::Plan& plan, double own_threshold);
// For a leg of that size with no budget.
SequentialRule SequentialRuleOf(const v1::Plan& plan, uint32_t size);
// The same, with the share of the budget that `leg` has.
SequentialRule SequentialRuleOf(const v1::Plan& plan, uint32_t size, const v1::LegSummary& leg);

struct TeamLeg {
  uint32_t index = 0;  // Into Plan.legs.
  std::string key;
  SequentialRule rule;
  v1::Leg psus;
  uint32_t wave = 0;  // 0 for a leg of the frozen plan, and from 1 for those of later waves.

  size_t size() const { return static_cast<size_t>(psus.population_size()); }
  absl::string_view id(size_t psu) const { return TextAt(psus.id(), psu); }
  absl::string_view name(size_t psu) const { return TextAt(psus.name(), psu); }
  double population(size_t psu) const { return psus.population(static_cast<int>(psu)); }
  double x(size_t psu) const { return psus.x(static_cast<int>(psu)); }
  double y(size_t psu) const { return psus.y(static_cast<int>(psu)); }
  std::span<const double> initial() const { return {psus.initial_probability().data(), size()}; }
  // Null unless a fixed-size design drew it.
  const v1::Drawn* drawn(size_t psu) const;
};

struct PsuIndex {
  size_t leg = 0;  // Into TeamPlan.legs.
  size_t psu = 0;
};

// How far a survey in waves has come.
struct WavesSoFar {
  uint32_t drawn = 1;
  bool ended = false;                      // The coordinator has ended it before its last wave.
  std::string last_id = {};                // See v1::WaveHead.
  std::vector<uint32_t> drawn_twice = {};  // The numbers of those that have a second, void draw.
};
// 0 for another design.
uint32_t PlannedWaves(const v1::Plan& plan);

struct TeamPlan {
  std::shared_ptr<const v1::Plan> plan;
  std::vector<TeamLeg> legs;  // In the order that the team walks them.

  HotRule HotRuleAt(const TeamLeg& leg, size_t psu) const;
  // The people to sample there; 0 for all.
  uint32_t TakeAt(PsuIndex at) const;
  const std::string& StratumOf(size_t leg) const {
    return plan->legs(static_cast<int>(legs[leg].index)).stratum();
  }
  // The first call indexes every id. Several threads may call it at once.
  std::optional<PsuIndex> Locate(absl::string_view id) const;

  mutable std::unordered_map<std::string_view, PsuIndex> index = {};
  std::shared_ptr<std::mutex> index_mutex = std::make_shared<std::mutex>();
  WavesSoFar waves = {};
};

// Whether its columns are those that the plan gives a leg of that many PSUs.
bool LegFits(const v1::Leg& leg, const v1::Plan& plan, int rows);

// `keys` has one for each of the team's legs. `read_leg` gives a leg's bytes, which are checked
// against the plan.
absl::StatusOr<TeamPlan> LoadTeamPlan(
    std::shared_ptr<const v1::Plan> plan, absl::string_view team, std::vector<std::string> keys,
    absl::FunctionRef<absl::StatusOr<std::string>(uint32_t leg)> read_leg);

}  // namespace caravan
