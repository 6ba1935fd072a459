// Global likelihood sampling (Liu et al.): positions drawn with replacement.
#include "engine/simulation/fixed_trials.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/designs/design_totals.h"
#include "server/designs/designs.h"
#include "server/designs/fixed/drawn_family.h"
#include "server/designs/gls/gls_planning.h"

namespace caravan {
namespace {

class GlsDesigns final : public DrawnFamily {
 public:
  Uptake UptakeOf(OptionGroup group, const PlanOptions& /*options*/) const override {
    if (group == OptionGroup::kHot || group == OptionGroup::kTrigger) return Uptake::kIgnored;
    const bool used =
        group == OptionGroup::kAny || group == OptionGroup::kRoute || group == OptionGroup::kGls;
    return used ? Uptake::kUsed : Uptake::kRefused;
  }

  absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                       PlanDraft& draft) const override {
    WarnOfIdleThreshold(frame, options, draft);
    return PrepareGls(frame, options, draft);
  }

  absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                         PlanDraft& draft) const override {
    return DraftGlsLegs(frame, options, draft);
  }

  // A row for each position. Its probability is the number of times that its PSU is expected to be
  // drawn, so that here too the sum of cases / probability is the estimate.
  absl::StatusOr<DrawnRows> Draw(const Frame& frame, const PlanDraft& draft,
                                 Uniforms uniforms) const override {
    DrawnRows drawn = {{"people"}, {}, {}};
    if (!frame.x.empty())
      drawn.further_columns = {"people", frame.degrees() ? "lat" : "x",
                               frame.degrees() ? "lon" : "y"};
    for (const GlsStop& stop : draft.gls->Draw(uniforms)) {
      for (uint32_t draw = 0; draw < stop.draws; ++draw) {
        Cells& cells = drawn.rows.emplace_back(
            Cells{frame.id[draft.order.rows[stop.unit]], stop.draws * stop.parts / stop.weight,
                  stop.take == 0 ? Cell() : Cell(int64_t{(stop.take + draw) / stop.draws})});
        if (frame.x.empty()) continue;
        const Vertex at = PositionOf(frame, draft, stop);
        cells.insert(cells.end(), {at[frame.degrees() ? 1 : 0], at[frame.degrees() ? 0 : 1]});
        drawn.spots.push_back(SpotAt(at[0], at[1], frame.degrees()));
      }
    }
    return drawn;
  }

  void CompleteForSimulation(const Frame& /*frame*/, PlanOptions& options) const override {
    if (options.gls.people || options.gls.precision) options.take = 0;
  }

  absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& frame, const PlanOptions& /*options*/, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const override {
    return GlsTrial(std::move(terrain), *std::move(draft->gls), draft->plan.has_route(),
                    [&frame, draft](const GlsStop& stop) {
                      const Vertex at = PositionOf(frame, *draft, stop);
                      return SpotAt(at[0], at[1], frame.degrees());
                    });
  }

  std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const override {
    const v1::FixedSample& fixed = plan.fixed();
    return absl::StrCat(
        "We drew ", fixed.draws(),
        " positions with replacement by global likelihood sampling (Liu et al.), from a density "
        "that weighted population by ",
        fixed.gamma(), " and known cases by ", 1 - fixed.gamma(), ". ",
        fixed.people() > 0 ? absl::StrCat("The plan shared ", Grouped(fixed.people()),
                                          " people to test among them. ")
                           : "",
        fixed.map() == "points"
            ? ""
            : absl::StrCat("Each draw was normalised by its own shifted lattice of ",
                           fixed.lattice(), " points. "),
        "Prevalence was estimated by ", PrimaryEstimator(plan).method,
        ", with the variance between positions. ", UnreachableSentence(any_unreachable));
  }

 private:
  std::span<const Estimator<FixedEstimates>> EstimatorTable() const override {
    return kGlsEstimators;
  }
  FixedLayout EmptyLayout(const v1::Plan& plan,
                          const std::map<std::string, uint32_t>& strata) const override {
    std::vector<uint32_t> empty_draws(strata.size());
    for (const v1::LegSummary& leg : plan.legs())
      empty_draws[strata.at(leg.stratum())] += leg.empty_draws();
    return {false, {}, std::move(empty_draws)};
  }
};

}  // namespace

const DesignFamily& GlsFamily() {
  static const GlsDesigns kFamily;
  return kFamily;
}

}  // namespace caravan
