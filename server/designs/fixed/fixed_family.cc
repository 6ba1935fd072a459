// The designs of a fixed size without replacement. Each has its recipe in designs.cc.
#include "engine/simulation/fixed_trials.h"
#include "engine/support/status.h"
#include "server/designs/design_totals.h"
#include "server/designs/designs.h"
#include "server/designs/fixed/drawn_family.h"
#include "server/designs/fixed/fixed_planning.h"

namespace caravan {
namespace {

std::string FurtherHitsSentence(const v1::Plan& plan) {
  if (plan.fixed().further_hits() == 0) return "";
  return absl::StrCat(
      "PSUs larger than the sampling interval were certain to be selected, and of the ",
      plan.size(), " hits, ", plan.fixed().further_hits(), " fell on a PSU that had one already",
      plan.take() > 0 ? "; each hit had its own share of people to invite. " : ". ");
}

class FixedDesigns final : public DrawnFamily {
 public:
  Uptake UptakeOf(OptionGroup group, const PlanOptions& options) const override {
    switch (group) {
      case OptionGroup::kAny:
      case OptionGroup::kRoute:
      case OptionGroup::kStrata:
      case OptionGroup::kFixed:
        return Uptake::kUsed;
      case OptionGroup::kBalance:
        return UptakeOfBalance(DesignNamed(options.design));
      case OptionGroup::kHot:
      case OptionGroup::kTrigger:
        return Uptake::kIgnored;
      default:
        return Uptake::kRefused;
    }
  }

  absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                       PlanDraft& draft) const override {
    WarnOfIdleThreshold(frame, options, draft);
    RETURN_IF_ERROR(PrepareFixed(frame, options, draft));
    WarnOfLonelyStrata(draft);
    return absl::OkStatus();
  }

  absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                         PlanDraft& draft) const override {
    return DraftSampleLegs(frame, DrawFixed(frame, options, draft), draft.fixed->probabilities,
                           options, draft);
  }

  absl::StatusOr<DrawnRows> Draw(const Frame& frame, const PlanDraft& draft,
                                 Uniforms uniforms) const override {
    const FixedDesign& design = *draft.fixed;
    DrawnRows drawn;
    if (CanHitTwice(design.method)) drawn.further_columns = {"hits"};
    const auto [units, hits] = design.DrawHits(uniforms);
    for (size_t i = 0; i < units.size(); ++i) {
      const uint32_t unit = units[i];
      drawn.rows.push_back({frame.id[draft.order.rows[unit]], design.probabilities[unit]});
      if (CanHitTwice(design.method)) drawn.rows.back().emplace_back(hits[i]);
      if (!design.spots.empty()) drawn.spots.push_back(design.spots[unit]);
    }
    return drawn;
  }

  void CompleteForSimulation(const Frame& /*frame*/, PlanOptions& /*options*/) const override {}

  absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& /*frame*/, const PlanOptions& /*options*/, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const override {
    return FixedTrial(std::move(terrain), *std::move(draft->fixed), draft->plan.has_route());
  }

  std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const override {
    const FixedRecipe& recipe = RecipeOf(plan.design());
    const bool simple = recipe.method == FixedMethod::kPareto && plan.fixed().equal();
    return absl::StrCat(
        "We selected ", plan.size() - plan.fixed().further_hits(), " PSUs by ", DrawnHow(plan),
        ". ", FurtherHitsSentence(plan), "Prevalence was estimated by ",
        PrimaryEstimator(plan).method, ", and its variance by ",
        (simple ? RecipeOf(v1::DESIGN_SRS) : recipe).variance,
        IsBalanced(recipe.method)
            ? " with terms for the imbalance that was left and for the second stage. "
            : " with a term for the second stage. ",
        UnreachableSentence(any_unreachable));
  }

 private:
  std::span<const Estimator<FixedEstimates>> EstimatorTable() const override {
    return kFixedEstimators;
  }
  FixedLayout EmptyLayout(const v1::Plan& plan,
                          const std::map<std::string, uint32_t>& /*strata*/) const override {
    return {IsSpread(RecipeOf(plan.design()).method), {}, {}, plan.fixed().random_size()};
  }
};

}  // namespace

const DesignFamily& FixedFamily() {
  static const FixedDesigns kFamily;
  return kFamily;
}

}  // namespace caravan
