#include "server/designs/waves/wave_plan.h"

#include <algorithm>

#include "engine/journal/routes/team_plan.h"
#include "engine/support/status.h"
#include "server/designs/messages.h"
#include "server/designs/stop_sample.h"
#include "server/planning/stratum_sizes.h"

namespace caravan {
namespace {

constexpr uint32_t kUsualWaves = 4;
constexpr uint32_t kMostWaves = 20;
constexpr double kMostFocus = 4;

constexpr WarningKind kThinStrataInWaves = {
    "thin_strata_in_waves",
    "{count} of the strata have a wave of only one PSU, too few to estimate its variance well; "
    "raise --size, give fewer --waves or merge strata. Effort follows the cases only within each "
    "stratum"};

ModelFrame ModelFrameOf(const Frame& frame, const PlanDraft& draft) {
  const FrameOrder& order = draft.order;
  ModelFrame model(order.Of(frame.population), order.Spots(frame));
  if (draft.plan.people_per_known_case() > 0) model.AddKnownCases(order.Of(frame.known_cases));
  for (const std::string& column : draft.plan.covariates())
    model.AddColumn(order.Of(frame.numbers.at(column)));
  return model;
}

}  // namespace

absl::Status PrepareWaves(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  const uint32_t count = options.waves.count.value_or(kUsualWaves);
  const double focus = options.waves.focus.value_or(1);
  if (count < 2 || count > kMostWaves)
    return MakeError(messages::kBadWaveCount, {{"most", kMostWaves}});
  if (!(focus >= 0 && focus <= kMostFocus))
    return MakeError(messages::kBadFocus, {{"most", static_cast<int>(kMostFocus)}});
  RETURN_IF_ERROR(NeedPositions(frame, "waves"));
  const FrameOrder& order = draft.order;
  ASSIGN_OR_RETURN(const std::vector<uint32_t> stratum_sizes,
                   StratumSizes(frame, order, options, order.Of(frame.population)));
  const WaveSizes sizes = SplitIntoWaves(stratum_sizes, count);

  draft.plan.mutable_route();  // The frame's order means nothing to a later wave.
  v1::Waves& waves = *draft.plan.mutable_waves();
  waves.set_focus(focus);
  waves.set_model(kWaveModelVersion);
  int64_t thin = 0;
  for (size_t stratum = 0, first = 0; stratum < stratum_sizes.size();
       first += order.stratum_lengths[stratum++]) {
    v1::Waves::Stratum& own = *waves.add_strata();
    own.set_name(std::string(frame.StratumOf(order.rows[first])));
    for (const std::vector<uint32_t>& wave : sizes) own.add_sizes(wave[stratum]);
    thin += std::count(own.sizes().begin(), own.sizes().end(), 1) > 0 ? 1 : 0;
  }
  const std::vector<uint32_t> totals = WaveTotals(draft.plan);
  if (const auto empty = std::find(totals.begin(), totals.end(), 0); empty != totals.end()) {
    return MakeError(messages::kEmptyWave,
                     {{"size", options.size}, {"wave", empty - totals.begin() + 1}});
  }
  if (totals[0] < options.teams)
    return MakeError(messages::kFirstWaveTooSmall, {{"size", totals[0]}, {"teams", options.teams}});
  if (thin > 0) draft.warnings.push_back({&kThinStrataInWaves, {{"count", thin}}});
  draft.waves = {ModelFrameOf(frame, draft), order.stratum_lengths, sizes, focus, options.take};
  return absl::OkStatus();
}

WaveSizes WaveSizesOf(const v1::Plan& plan) {
  const std::map<std::string, uint32_t> strata = NumberStrata(plan);
  WaveSizes sizes(PlannedWaves(plan), std::vector<uint32_t>(strata.size()));
  for (const v1::Waves::Stratum& stratum : plan.waves().strata()) {
    for (int wave = 0; wave < stratum.sizes_size(); ++wave)
      sizes[wave][strata.at(stratum.name())] = stratum.sizes(wave);
  }
  return sizes;
}

std::vector<uint32_t> WaveTotals(const v1::Plan& plan) {
  std::vector<uint32_t> totals(PlannedWaves(plan));
  for (const v1::Waves::Stratum& stratum : plan.waves().strata()) {
    for (int wave = 0; wave < stratum.sizes_size(); ++wave) totals[wave] += stratum.sizes(wave);
  }
  return totals;
}

}  // namespace caravan
