// What the designs share whose stops are drawn many at once, before a team sets out for them.
#pragma once

#include <functional>

#include "server/designs/family.h"

namespace caravan {

struct DrawnWeight {
  double weight = 0;  // 0 leaves the stop out of the estimate, for now.
  std::optional<FixedLayout::InWave> wave = {};
};

class DrawnFamily : public DesignFamily {
 public:
  using Weigher = std::function<DrawnWeight(const TeamPlan&, const Stop&)>;

  std::vector<EstimatorName> Estimators(const v1::Plan& plan) const final;
  absl::Status ChooseVariant(const PlanOptions& options, v1::Plan& plan) const final;
  std::vector<double> StopWeights(const std::vector<TeamState>& teams,
                                  const TeamState& team) const final;
  std::optional<FixedLayout> LayoutOfReached(const std::vector<TeamState>& teams) const final;
  absl::StatusOr<SurveySample> SampleOf(const std::vector<TeamState>& teams,
                                        const EstimateOptions& options) const final;
  StopColumns FurtherStopColumns(const TeamState& /*team*/) const override { return {}; }
  absl::Status CheckEstimateOptions(const v1::Plan& plan,
                                    const EstimateOptions& options) const final;
  bool has_groups() const final { return true; }
  // While stops are open, the ended ones are the sample, for the people that they stand for.
  absl::StatusOr<DesignTotals> Totals(const std::vector<TeamState>& teams,
                                      const EstimateOptions& options,
                                      const Assumptions& assumptions,
                                      Warnings& warnings) const final;
  std::unique_ptr<Trial> VisitsTrial(const Frame& /*frame*/, Terrain /*terrain*/,
                                     const PlanDraft& /*draft*/) const final {
    return nullptr;
  }
  std::string BroughtInText(const Tally& /*tally*/) const final { return ""; }

 protected:
  static bool GivesThreshold(const Frame& frame, const PlanOptions& options) {
    return options.threshold || options.min_cases || !frame.threshold.empty();
  }
  static void WarnOfIdleThreshold(const Frame& frame, const PlanOptions& options, PlanDraft& draft);

 private:
  virtual std::span<const Estimator<FixedEstimates>> EstimatorTable() const = 0;
  // How the sample was drawn, with no PSU yet. `strata` numbers the plan's.
  virtual FixedLayout EmptyLayout(const v1::Plan& plan,
                                  const std::map<std::string, uint32_t>& strata) const = 0;
  // By default 1 / p, or with replacement the weight of the stop's draws.
  virtual Weigher WeigherOf(const std::vector<TeamState>& teams) const;
  virtual void AddOwnWarnings(const std::vector<TeamState>& /*teams*/,
                              Warnings& /*warnings*/) const {}
};

}  // namespace caravan
