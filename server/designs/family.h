// All that the server and the simulator need to know of one family of designs. Every function must
// be given, so a family that lacks one does not compile.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/estimation/estimators.h"
#include "engine/estimation/survey_sample.h"
#include "engine/simulation/trial.h"
#include "server/analysis/cells.h"
#include "server/analysis/estimates.h"
#include "server/planning/plan_draft.h"

namespace caravan {

// Options that only some designs have.
enum class OptionGroup {
  kAny,
  kHot,         // What makes a PSU hot.
  kTrigger,     // Whether the test or the screening steers.
  kRoute,       // The order of the stops.
  kStrata,      // A size for each stratum.
  kSequential,  // Floors, and the longest run.
  kBudget,
  kClusters,
  kFixed,    // How a fixed size is shared out.
  kBalance,  // Columns to balance on.
  kGls,
  kWaves,
};

enum class Uptake {
  kUsed,
  kIgnored,  // Allowed, and of no effect on the draw.
  kRefused,  // Whoever gives it expects something of it.
};

// One sample as `caravan draw` prints it: rows of `id`, `probability` and any further columns.
struct DrawnRows {
  std::vector<std::string> further_columns;
  std::vector<Cells> rows;
  std::vector<Spot> spots;  // One for each row, if the frame has positions.
};

// Further columns of the `psus` table.
struct StopColumns {
  std::vector<std::string> names;
  std::vector<Cells> rows;  // One for each of the team's stops.
};

class DesignFamily {
 public:
  virtual ~DesignFamily() = default;

  // Options.
  virtual Uptake UptakeOf(OptionGroup group, const PlanOptions& options) const = 0;
  // The first is the default, unless Prepare() chooses another.
  virtual std::vector<EstimatorName> Estimators(const v1::Plan& plan) const = 0;
  // Writes into the plan, which names the design, the choices that settle its estimators.
  virtual absl::Status ChooseVariant(const PlanOptions& options, v1::Plan& plan) const = 0;

  // The plan. Prepare() checks the family's options and sets up its sampler; it draws nothing.
  virtual absl::Status Prepare(const Frame& frame, const PlanOptions& options,
                               PlanDraft& draft) const = 0;
  virtual absl::Status DraftLegs(const Frame& frame, const PlanOptions& options,
                                 PlanDraft& draft) const = 0;
  // Fails where the sample depends on what is found.
  virtual absl::StatusOr<DrawnRows> Draw(const Frame& frame, const PlanDraft& draft,
                                         Uniforms uniforms) const = 0;

  // Weights. For each stop that `team` has ended, what its cases are multiplied by in the unbiased
  // total.
  virtual std::vector<double> StopWeights(const std::vector<TeamState>& teams,
                                          const TeamState& team) const = 0;
  // For the groups' variance: how the stops that were reached lie in the design, in their order.
  // Nothing where each PSU had a draw of its own.
  virtual std::optional<FixedLayout> LayoutOfReached(const std::vector<TeamState>& teams) const = 0;
  // For the headline: StopsAsSample(), with the weights and the variance of the plan's primary
  // estimator, and the people whom each stratum's stops stand for. It may point into `teams`.
  virtual absl::StatusOr<SurveySample> SampleOf(const std::vector<TeamState>& teams,
                                                const EstimateOptions& options) const = 0;
  virtual StopColumns FurtherStopColumns(const TeamState& team) const = 0;

  // Estimates.
  virtual absl::Status CheckEstimateOptions(const v1::Plan& plan,
                                            const EstimateOptions& options) const = 0;
  virtual bool has_groups() const = 0;  // Whether LayoutOfReached() suits them, for `analysis`.
  virtual absl::StatusOr<DesignTotals> Totals(const std::vector<TeamState>& teams,
                                              const EstimateOptions& options,
                                              const Assumptions& assumptions,
                                              Warnings& warnings) const = 0;

  // Simulation. The first fills in what a comparison of designs may leave unsaid.
  virtual void CompleteForSimulation(const Frame& frame, PlanOptions& options) const = 0;
  // `draft` is prepared. Its sampler may move into the trial. `frame` must outlive the trial.
  virtual absl::StatusOr<std::unique_ptr<Trial>> MakeTrial(
      const Frame& frame, const PlanOptions& options, Terrain terrain,
      const std::shared_ptr<PlanDraft>& draft) const = 0;
  // For `plan` to foresee the visits: a trial of a draft that has its legs. Null where the visits
  // are fixed, or rest on what cannot be simulated.
  virtual std::unique_ptr<Trial> VisitsTrial(const Frame& frame, Terrain terrain,
                                             const PlanDraft& draft) const = 0;

  // Text. How the PSUs were selected and the prevalence estimated, for a methods paragraph.
  virtual std::string MethodsText(const v1::Plan& plan, bool any_unreachable) const = 0;
  // "12 forced", or empty where no result adds a stop.
  virtual std::string BroughtInText(const Tally& tally) const = 0;
};

const DesignFamily& SequentialFamily();
const DesignFamily& ClusterFamily();
const DesignFamily& FixedFamily();
const DesignFamily& GlsFamily();
const DesignFamily& WaveFamily();

}  // namespace caravan
