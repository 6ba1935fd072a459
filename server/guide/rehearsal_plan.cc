#include "server/guide/rehearsal_plan.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"
#include "engine/journal/routes/designs.h"
#include "engine/journal/routes/team_plan.h"
#include "engine/support/status.h"
#include "server/designs/designs.h"
#include "server/guide/messages.h"
#include "server/guide/plan_settings.h"
#include "server/maps/boundaries.h"
#include "server/planning/planning.h"

namespace caravan {
namespace {

absl::StatusOr<std::string> ReadEncodedLeg(Survey& survey, int leg) {
  ASSIGN_OR_RETURN(std::string encoded, survey.database().ReadBlob("plan_parts", "bytes", leg + 1));
  if (LegHash(encoded) != survey.plan().legs(leg).hash())
    return Damaged("the plan does not match its hash; go on from a backup");
  return encoded;
}

// Leg after leg.
absl::Status ForEachPlannedPsu(Survey& survey,
                               absl::FunctionRef<void(int leg, std::string id)> visit) {
  for (int index = 0; index < survey.plan().legs_size(); ++index) {
    ASSIGN_OR_RETURN(const std::string encoded, ReadEncodedLeg(survey, index));
    v1::Leg leg;
    leg.ParseFromString(encoded);
    for (int row = 0; row < leg.population_size(); ++row)
      visit(index, std::string(TextAt(leg.id(), row)));
  }
  return absl::OkStatus();
}

struct PlaceInPlan {
  int leg = 0;
  int row = 0;
};

// The legs of a routed sample group the PSUs around those that were drawn, so there the order is by
// id. Elsewhere it is the frame's own.
std::vector<PlaceInPlan> NeutralOrder(const v1::Plan& plan, const std::vector<v1::Leg>& legs) {
  std::vector<PlaceInPlan> places;
  for (int leg = 0; leg < plan.legs_size(); ++leg) {
    for (int row = 0; row < legs[leg].population_size(); ++row) places.push_back({leg, row});
  }
  if (!plan.has_route() || IsAcs(plan.design())) return places;
  std::sort(places.begin(), places.end(), [&](const PlaceInPlan& a, const PlaceInPlan& b) {
    return TextAt(legs[a.leg].id(), a.row) < TextAt(legs[b.leg].id(), b.row);
  });
  return places;
}

Frame FrameOfLegs(const v1::Plan& plan, const std::vector<v1::Leg>& legs) {
  Frame frame;
  frame.coordinates = plan.coordinates();
  if (plan.has_threshold_column()) frame.columns = {{"threshold", plan.threshold_column()}};
  for (const PlaceInPlan& place : NeutralOrder(plan, legs)) {
    const v1::Leg& leg = legs[place.leg];
    for (const auto& [to, from] : {std::pair(&frame.id, &leg.id()),
                                   {&frame.name, &leg.name()},
                                   {&frame.district, &leg.district()}}) {
      if (!from->ends().empty()) to->emplace_back(TextAt(*from, place.row));
    }
    for (const auto& [to, from] : {std::pair(&frame.population, &leg.population()),
                                   {&frame.x, &leg.x()},
                                   {&frame.y, &leg.y()},
                                   {&frame.threshold, &leg.threshold()},
                                   {&frame.known_cases, &leg.known_cases()}}) {
      if (!from->empty()) to->push_back(from->Get(place.row));
    }
    if (!plan.legs(0).stratum().empty()) frame.stratum.push_back(plan.legs(place.leg).stratum());
    const int columns = plan.covariates_size();
    for (int column = 0; column < columns; ++column) {
      std::vector<double>& values = frame.numbers[plan.covariates(column)];
      if (values.size() < frame.size())
        values.push_back(leg.covariates(place.row * columns + column));
    }
  }
  return frame;
}

// By the rows of FrameOfLegs(), which keeps the order of such a plan.
Links LinksOfLegs(const std::vector<v1::Leg>& legs) {
  Links links;
  uint32_t first = 0;
  for (const v1::Leg& leg : legs) {
    uint32_t at = 0;
    for (int row = 0; row < leg.neighbour_ends_size(); ++row) {
      for (; at < leg.neighbour_ends(row); ++at) {
        links.emplace_back(first + static_cast<uint32_t>(row),
                           first + leg.neighbours(static_cast<int>(at)));
      }
    }
    first += static_cast<uint32_t>(leg.population_size());
  }
  return links;
}

void KeepStratumSizes(const v1::Plan& plan, PlanOptions& options) {
  const std::map<std::string, uint32_t> sizes = StratumSizesOf(plan);
  if (sizes.size() < 2) return;
  options.size = 0;
  for (const auto& [name, size] : sizes) {
    options.stratum_sizes.push_back(absl::StrCat(name, "=", size));
    options.size += size;
  }
}

// Only those that the draw depends on.
PlanOptions OptionsOfDraw(const v1::Plan& plan, const std::vector<v1::Leg>& legs) {
  PlanOptions options;
  const v1::FixedSample& fixed = plan.fixed();
  options.design = DesignName(plan.design());
  options.size = plan.size();
  options.teams = static_cast<uint32_t>(plan.teams_size());
  options.route = plan.has_route() ? "shortest" : "given";
  options.covariates.assign(plan.covariates().begin(), plan.covariates().end());
  if (plan.design() == v1::DESIGN_GLS) {
    options.size = fixed.draws();
    options.gls.eta = fixed.eta();
    if (fixed.people() > 0) options.gls.people = std::max(fixed.people(), fixed.draws());
    return options;
  }
  options.take = plan.take();
  options.fixed.equal = fixed.equal();
  if (plan.has_waves()) options.waves = {PlannedWaves(plan), plan.waves().focus()};
  if (plan.has_fixed() || plan.has_waves()) KeepStratumSizes(plan, options);
  if (IsAcs(plan.design())) {
    ClusterOptions& clusters = options.clusters;
    clusters.units = plan.clusters().people() ? "people" : "areas";
    clusters.neighbours = plan.clusters().reported() ? "reported" : "file";
    if (!plan.clusters().reported()) clusters.links = LinksOfLegs(legs);
    if (plan.has_fixed()) clusters.initial = DesignName(fixed.design());
    options.budget = BudgetOf(plan);
  }
  return options;
}

// Replaces, in `copy`, everything that follows from the real sample.
absl::Status DrawAgain(const v1::Plan& real, FrozenPlan& copy) {
  if (real.fixed().map() == "polygons") return MakeError(messages::kRehearsalWouldReveal);
  std::vector<v1::Leg> legs(real.legs_size());
  for (size_t leg = 0; leg < legs.size(); ++leg) legs[leg].ParseFromString(copy.parts[leg + 1]);
  PlanOptions options = OptionsOfDraw(real, legs);
  options.seed = copy.seed;
  ASSIGN_OR_RETURN(FrozenPlan drawn, FreezePlan(FrameOfLegs(real, legs), options));
  copy.parts = std::move(drawn.parts);
  v1::Plan& plan = copy.plan;
  plan.set_size(drawn.plan.size());
  *plan.mutable_legs() = drawn.plan.legs();
  plan.clear_roads();
  plan.clear_fixed();
  if (drawn.plan.has_fixed()) *plan.mutable_fixed() = drawn.plan.fixed();
  if (plan.has_route()) *plan.mutable_route() = drawn.plan.route();
  if (plan.has_waves()) *plan.mutable_waves() = drawn.plan.waves();
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<FrozenPlan> RehearsalPlan(Survey& survey, const std::string& title) {
  const v1::Plan& real = survey.plan();
  FrozenPlan copy;
  copy.plan = real;
  copy.seed = absl::BytesToHexString(survey.environment().Secret(kKeyBytes));
  copy.parts.emplace_back();
  for (int leg = 0; leg < real.legs_size(); ++leg) {
    ASSIGN_OR_RETURN(copy.parts.emplace_back(), ReadEncodedLeg(survey, leg));
  }
  // A sequential design draws in the field, from keys that follow from the seed.
  if (!IsSequential(real.design())) RETURN_IF_ERROR(DrawAgain(real, copy));
  copy.plan.set_name(title);
  copy.plan.set_rehearsal(true);
  copy.plan.set_seed_hash(SeedHash(copy.seed));
  copy.parts[0] = copy.plan.SerializeAsString();
  return copy;
}

absl::Status CopyBoundaries(Survey& real, Survey& rehearsal) {
  ASSIGN_OR_RETURN(const std::string all, ReadAllBoundaries(real.database()));
  if (all.empty()) return absl::OkStatus();
  std::vector<absl::string_view> lines = absl::StrSplit(all, '\n');
  std::map<std::string, absl::string_view> outlines;
  RETURN_IF_ERROR(ForEachPlannedPsu(real, [&](int, std::string id) {
    if (outlines.size() < lines.size()) outlines.emplace(std::move(id), lines[outlines.size()]);
  }));
  std::vector<std::string> legs(rehearsal.plan().legs_size());
  RETURN_IF_ERROR(ForEachPlannedPsu(rehearsal, [&](int leg, const std::string& id) {
    absl::StrAppend(&legs[leg], outlines[id], "\n");
  }));
  return StoreBoundaries(rehearsal.database(), legs);
}

}  // namespace caravan
