#include "server/designs/design_totals.h"

#include <algorithm>

#include "engine/support/status.h"
#include "server/designs/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kFewPsusCarry = {"few_psus_carry",
                                       "three PSUs carry {share|%} of the estimate; with cases so "
                                       "clustered, the limits may be too narrow"};
constexpr WarningKind kUnreachable = {
    "unreachable",
    "{count|selected PSU} could not be reached; {share|%.1} of the estimate rests on taking the "
    "prevalence there to be as in the rest of the stratum"};

}  // namespace

std::optional<UnitResult> ResultAt(const TeamState& team, size_t stop,
                                   const Assumptions& assumptions) {
  const std::optional<WeightedPsu> weighted = WeighStop(team, stop, assumptions);
  if (!weighted) return std::nullopt;
  return UnitResult{TotalOf(*weighted),
                    static_cast<double>(team.results.stops[stop].counts()->examined())};
}

absl::Status RefuseDomainSizes(const EstimateOptions& options) {
  if (options.domain_sizes.empty()) return absl::OkStatus();
  return MakeError(messages::kDomainSizesNeedPeople);
}

const char* UnreachableSentence(bool any_unreachable) {
  return any_unreachable ? "Selected PSUs that could not be reached were taken to have the "
                           "prevalence of the others in their stratum. "
                         : "";
}

int64_t CautionOnSample(const SequentialSample& sample, double top_three_share,
                        double unreachable_share, Warnings& warnings) {
  const int64_t reached =
      std::count_if(sample.selected.begin(), sample.selected.end(),
                    [](const SelectedPsu& psu) { return psu.total.has_value(); });
  if (reached > 3 && top_three_share > 0.5)
    warnings.push_back({&kFewPsusCarry, {{"share", top_three_share}}});
  if (reached > 0 && unreachable_share > 0) {
    warnings.push_back(
        {&kUnreachable,
         {{"count", std::ssize(sample.selected) - reached}, {"share", unreachable_share}}});
  }
  return reached;
}

FixedLayout::Psu LayoutOf(const v1::Plan& plan, const TeamLeg& leg, size_t psu, uint32_t stratum) {
  const v1::Drawn& drawn = *leg.drawn(psu);
  return {stratum,
          plan.coordinates() == v1::COORDINATES_NONE
              ? Spot()
              : SpotAt(leg.x(psu), leg.y(psu), plan.coordinates() == v1::COORDINATES_DEGREES),
          {drawn.balance().data(), static_cast<size_t>(drawn.balance_size())},
          drawn.squared_weights(),
          drawn.excess_people(),
          {drawn.excess_balance().begin(), drawn.excess_balance().end()}};
}

}  // namespace caravan
