#include "engine/journal/routes/team_plan.h"

#include <algorithm>

#include "engine/journal/routes/plan_roads.h"
#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

bool ColumnFits(const v1::TextColumn& column, int rows) {
  return column.ends_size() == rows && std::is_sorted(column.ends().begin(), column.ends().end()) &&
         (rows == 0 || column.ends(rows - 1) == column.text().size());
}

bool LinksFit(const v1::Leg& leg, int rows) {
  const auto inside = [rows](const auto& units) {
    return std::all_of(units.begin(), units.end(),
                       [rows](uint32_t unit) { return unit < static_cast<uint32_t>(rows); });
  };
  const auto& ends = leg.neighbour_ends();
  const auto& initial = leg.initial_sample();
  return inside(initial) &&
         std::adjacent_find(initial.begin(), initial.end(), std::greater_equal<>()) ==
             initial.end() &&
         inside(leg.neighbours()) && std::is_sorted(ends.begin(), ends.end()) &&
         (ends.empty() ||
          (ends.size() == rows && ends[rows - 1] == static_cast<uint32_t>(leg.neighbours_size())));
}

bool RoadNodesFit(const v1::Leg& leg, const v1::Plan& plan, int rows) {
  const auto count = static_cast<uint32_t>(plan.roads().arc_ends_size());
  const auto& nodes = leg.road_node();
  return nodes.empty() ||
         (nodes.size() == rows && *std::max_element(nodes.begin(), nodes.end()) < count);
}

}  // namespace

bool LegFits(const v1::Leg& leg, const v1::Plan& plan, int rows) {
  const int placed = plan.coordinates() == v1::COORDINATES_NONE ? 0 : rows;
  return LinksFit(leg, rows) && RoadNodesFit(leg, plan, rows) && ColumnFits(leg.id(), rows) &&
         (!leg.has_name() || ColumnFits(leg.name(), rows)) && leg.population_size() == rows &&
         leg.initial_probability_size() == rows && leg.x_size() == placed &&
         leg.y_size() == placed &&
         leg.drawn_size() == (plan.has_fixed() ? leg.initial_sample_size() : 0) &&
         leg.threshold_size() == (plan.has_threshold_column() ? rows : 0) &&
         leg.known_cases_size() == (plan.people_per_known_case() > 0 ? rows : 0) &&
         leg.covariates_size() == rows * plan.covariates_size() &&
         (!leg.has_district() || ColumnFits(leg.district(), rows));
}

uint32_t PlannedWaves(const v1::Plan& plan) {
  return plan.waves().strata().empty() ? 0 : plan.waves().strata(0).sizes_size();
}

std::string PlanHash(absl::string_view encoded_plan) { return Hash({"plan", encoded_plan}); }
std::string LegHash(absl::string_view encoded_leg) { return Hash({"leg", encoded_leg}); }
std::string SeedHash(absl::string_view seed) { return Hash({"seed", seed}); }

std::string LegKey(absl::string_view seed, uint32_t leg) {
  return Hash({"leg key", seed, LittleEndian(leg)}).substr(0, kLegKeyBytes);
}

void AppendText(v1::TextColumn* column, absl::string_view text) {
  column->mutable_text()->append(text.data(), text.size());
  column->add_ends(static_cast<uint32_t>(column->text().size()));
}

absl::string_view TextAt(const v1::TextColumn& column, size_t row) {
  if (column.ends().empty()) return "";
  const int i = static_cast<int>(row);
  const uint32_t begin = i == 0 ? 0 : column.ends(i - 1);
  return {column.text().data() + begin, column.ends(i) - begin};
}

absl::StatusOr<v1::Plan> ParsePlan(absl::string_view encoded, absl::string_view hash) {
  v1::Plan plan;
  if (PlanHash(encoded) != hash ||
      !plan.ParseFromArray(encoded.data(), static_cast<int>(encoded.size()))) {
    return Damaged("the plan is not the one that was frozen: its hash differs");
  }
  if (plan.design() == v1::DESIGN_UNSPECIFIED || !v1::Design_IsValid(plan.design())) {
    return Refused("the survey uses a design that this program lacks; install a newer Caravan");
  }
  if (plan.has_roads() && !IsWellFormed(RoadsOf(plan)))
    return Damaged("the plan's roads are damaged");
  return plan;
}

std::vector<uint32_t> LegsOfTeam(const v1::Plan& plan, absl::string_view team) {
  std::vector<uint32_t> legs;
  for (int i = 0; i < plan.legs_size(); ++i) {
    if (plan.legs(i).team() == team) legs.push_back(static_cast<uint32_t>(i));
  }
  return legs;
}

const v1::Drawn* TeamLeg::drawn(size_t psu) const {
  const auto& sample = psus.initial_sample();
  const auto found = std::lower_bound(sample.begin(), sample.end(), psu);
  if (psus.drawn().empty() || found == sample.end() || *found != psu) return nullptr;
  return &psus.drawn(static_cast<int>(found - sample.begin()));
}

uint32_t TeamPlan::TakeAt(PsuIndex at) const {
  const v1::Drawn* drawn = legs[at.leg].drawn(at.psu);
  return drawn != nullptr && drawn->take() > 0 ? drawn->take() : plan->take();
}

HotRule HotRuleOf(const v1::Plan& plan, double own_threshold) {
  if (IsFixed(plan.design()) || IsWaves(plan.design())) return {0, UINT64_MAX};  // Never.
  if (plan.has_threshold_column()) return {own_threshold, 0};
  return {plan.threshold(), plan.min_cases()};
}

SequentialRule SequentialRuleOf(const v1::Plan& plan, uint32_t size) {
  return {IsCposa(plan.design()), size, plan.floor(), plan.floor_share(),
          plan.has_max_run() ? std::optional(plan.max_run()) : std::nullopt};
}

SequentialRule SequentialRuleOf(const v1::Plan& plan, uint32_t size, const v1::LegSummary& leg) {
  SequentialRule rule = SequentialRuleOf(plan, size);
  if (plan.design() == v1::DESIGN_CPOSA_BUDGET) rule.max_added = leg.max_added();
  return rule;
}

HotRule TeamPlan::HotRuleAt(const TeamLeg& leg, size_t psu) const {
  return HotRuleOf(*plan,
                   plan->has_threshold_column() ? leg.psus.threshold(static_cast<int>(psu)) : 0);
}

std::optional<PsuIndex> TeamPlan::Locate(absl::string_view id) const {
  const std::lock_guard lock(*index_mutex);
  if (index.empty()) {
    for (size_t leg = 0; leg < legs.size(); ++leg) {
      for (size_t psu = 0; psu < legs[leg].size(); ++psu) {
        const absl::string_view text = legs[leg].id(psu);
        index[{text.data(), text.size()}] = {leg, psu};
      }
    }
  }
  const auto found = index.find({id.data(), id.size()});
  return found == index.end() ? std::nullopt : std::optional(found->second);
}

absl::StatusOr<TeamPlan> LoadTeamPlan(
    std::shared_ptr<const v1::Plan> plan, absl::string_view team, std::vector<std::string> keys,
    absl::FunctionRef<absl::StatusOr<std::string>(uint32_t leg)> read_leg) {
  const std::vector<uint32_t> indexes = LegsOfTeam(*plan, team);
  if (keys.size() != indexes.size()) return Damaged("the keys do not match the legs of ", team);
  TeamPlan result = {std::move(plan), {}};
  const v1::Plan& whole = *result.plan;
  for (size_t i = 0; i < indexes.size(); ++i) {
    const v1::LegSummary& summary = whole.legs(static_cast<int>(indexes[i]));
    TeamLeg& leg = result.legs.emplace_back();
    leg.index = indexes[i];
    leg.key = std::move(keys[i]);
    leg.rule = SequentialRuleOf(whole, summary.size(), summary);
    ASSIGN_OR_RETURN(const std::string encoded, read_leg(leg.index));
    if (leg.key.size() != kLegKeyBytes || LegHash(encoded) != summary.hash() ||
        !leg.psus.ParseFromString(encoded) ||
        !LegFits(leg.psus, whole, static_cast<int>(summary.psus()))) {
      return Damaged("leg ", leg.index + 1, " is not the one that was frozen: its hash differs");
    }
  }
  return result;
}

}  // namespace caravan
