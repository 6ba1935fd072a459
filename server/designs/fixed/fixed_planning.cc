#include "server/designs/fixed/fixed_planning.h"

#include <algorithm>
#include <numeric>

#include "engine/estimation/fixed_layout.h"
#include "engine/journal/routes/designs.h"
#include "engine/sampling/allocation.h"
#include "engine/sampling/cube.h"
#include "engine/sampling/spatial_balance.h"
#include "engine/support/status.h"
#include "server/designs/messages.h"
#include "server/planning/stratum_sizes.h"

namespace caravan {
namespace {

constexpr WarningKind kBalanceOnlyShown = {
    "balance_only_shown",
    "only cube and lcube balance on columns; here --balance only shows how near the sample comes"};
constexpr WarningKind kNoStrata = {"no_strata",
                                   "with no --stratum, this is a simple random sample"};
constexpr WarningKind kLonelyStrataPlanned = {
    "lonely_strata_planned",
    "only one PSU is left to chance in {count} of the strata, too few to estimate their variance "
    "well; raise --size or merge strata"};

absl::Status AddBalance(const Frame& frame, const FixedOptions& options, PlanDraft& draft) {
  FixedDesign& design = *draft.fixed;
  v1::FixedSample& fixed = *draft.plan.mutable_fixed();
  const size_t variables = options.balance.size();
  if (variables > kMaxBalanced)
    return MakeError(messages::kTooManyBalanced, {{"most", kMaxBalanced}});
  design.balance.resize(variables * draft.order.rows.size());
  for (size_t v = 0; v < variables; ++v) {
    const auto column = frame.numbers.find(options.balance[v]);
    if (column == frame.numbers.end())
      return MakeError(messages::kBalanceNotRead, {{"column", options.balance[v]}});
    for (size_t unit = 0; unit < draft.order.rows.size(); ++unit)
      design.balance[unit * variables + v] = column->second[draft.order.rows[unit]];
    v1::FixedSample::Balance& row = *fixed.add_balance();
    row.set_column(column->first);
    row.set_total(draft.order.Sum(column->second));
  }
  if (IsBalanced(design.method)) {
    fixed.set_balanced(static_cast<uint32_t>(variables));
  } else if (variables > 0) {
    draft.warnings.push_back({&kBalanceOnlyShown});
  }
  return absl::OkStatus();
}

}  // namespace

void WarnOfLonelyStrata(PlanDraft& draft) {
  const FixedDesign& design = *draft.fixed;
  int64_t lonely = 0;
  int64_t begin = 0;
  for (size_t h = 0; h < design.stratum_sizes.size(); begin += design.stratum_lengths[h++]) {
    const auto first = design.probabilities.begin() + begin;
    const double by_chance =
        std::accumulate(first, first + design.stratum_lengths[h], 0.0,
                        [](double sum, double p) { return p < 1 ? sum + p : sum; });
    lonely += by_chance > 0 && by_chance < 1.5 ? 1 : 0;
  }
  if (lonely > 0) draft.warnings.push_back({&kLonelyStrataPlanned, {{"count", lonely}}});
}

absl::Status PrepareFixed(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  v1::FixedSample& fixed = *draft.plan.mutable_fixed();
  const std::string& allocation = options.fixed.allocation;
  if (!allocation.empty() && allocation != "proportional" && allocation != "neyman")
    return MakeError(messages::kBadAllocation);
  fixed.set_neyman(allocation == "neyman");
  fixed.set_equal(options.fixed.equal || RecipeOf(fixed.design()).equal);

  const FrameOrder& order = draft.order;
  FixedDesign& design = draft.fixed.emplace();
  design.method = RecipeOf(fixed.design()).method;
  if (IsSpread(design.method)) RETURN_IF_ERROR(NeedPositions(frame, DesignName(fixed.design())));
  design.spots = order.Spots(frame);
  design.stratum_lengths = order.stratum_lengths;
  const std::vector<double> measures =
      fixed.equal() ? std::vector<double>(order.rows.size(), 1) : order.Of(frame.population);
  const std::vector<double>& guide =
      frame.known_cases.empty() ? frame.population : frame.known_cases;
  ASSIGN_OR_RETURN(design.stratum_sizes, fixed.neyman()
                                             ? AllocateByNeyman(measures, order.Of(guide),
                                                                order.stratum_lengths, options.size)
                                             : StratumSizes(frame, order, options, measures));
  RETURN_IF_ERROR(design.ShareBy(measures));
  if (fixed.design() == v1::DESIGN_STRATIFIED && frame.stratum.empty())
    draft.warnings.push_back({&kNoStrata});
  return AddBalance(frame, options.fixed, draft);
}

void MeasureBalance(const FixedDesign& design, std::span<const uint32_t> sample,
                    v1::FixedSample& fixed) {
  if (!design.spots.empty())
    fixed.set_spatial_balance(VoronoiBalance(design.probabilities, design.spots, sample));
  for (int v = 0; v < fixed.balance_size(); ++v) {
    double estimate = 0;
    for (const uint32_t unit : sample)
      estimate += design.BalanceOf(unit)[v] / design.probabilities[unit];
    fixed.mutable_balance(v)->set_estimate(estimate);
  }
}

std::vector<DrawnStop> DrawFixed(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  const auto [sample, hits] = draft.fixed->DrawHits(SeededUniforms(options.seed, 1));
  MeasureBalance(*draft.fixed, sample, *draft.plan.mutable_fixed());
  const FixedLayout layout = LayoutOf(*draft.fixed, draft.order.Of(frame.population), sample);
  draft.plan.mutable_fixed()->set_random_size(layout.random_size);
  std::vector<DrawnStop> stops;
  for (const FixedLayout::Psu& psu : layout.psus) {
    const size_t i = stops.size();
    v1::Drawn& drawn = stops.emplace_back(DrawnStop{sample[i]}).drawn;
    if (hits[i] > 1) {
      drawn.set_take(hits[i] * draft.plan.take());
      draft.plan.mutable_fixed()->set_further_hits(draft.plan.fixed().further_hits() + hits[i] - 1);
    }
    drawn.mutable_balance()->Assign(psu.balance.begin(), psu.balance.end());
    drawn.set_excess_people(psu.excess_people);
    drawn.mutable_excess_balance()->Assign(psu.excess_balance.begin(), psu.excess_balance.end());
  }
  return stops;
}

Uptake UptakeOfBalance(v1::Design design) {
  const std::optional<FixedRecipe>& recipe = InfoOf(design).fixed;
  return recipe && IsBalanced(recipe->method) ? Uptake::kUsed : Uptake::kIgnored;
}

std::string DrawnHow(const v1::Plan& plan) {
  const v1::FixedSample& fixed = plan.fixed();
  const FixedRecipe& recipe = RecipeOf(fixed.design());
  std::string text = recipe.drawn_by;
  if (!recipe.equal)
    text += fixed.equal() ? ", with equal probabilities"
                          : ", with probabilities proportional to population";
  for (uint32_t v = 0; v < fixed.balanced(); ++v)
    absl::StrAppend(&text, v == 0 ? ", balanced on " : " and ",
                    fixed.balance(static_cast<int>(v)).column());
  const bool stratified = std::any_of(
      plan.legs().begin(), plan.legs().end(),
      [&](const v1::LegSummary& leg) { return leg.stratum() != plan.legs(0).stratum(); });
  if (plan.stratum_sizes_given()) return text + ", within strata whose sizes were set beforehand";
  if (stratified)
    absl::StrAppend(&text, ", within strata with ", fixed.neyman() ? "Neyman" : "proportional",
                    " allocation");
  return text;
}

}  // namespace caravan
