#include <algorithm>

#include "absl/strings/str_format.h"
#include "engine/estimation/running_guess.h"
#include "engine/support/text.h"
#include "server/survey/design_totals.h"

namespace caravan {
namespace {

void AddToSample(const TeamState& team, const Assumptions& assumptions, SequentialSample& sample) {
  const TeamPlan& plan = team.journal->plan();
  std::vector<RunningGuess> guesses(plan.legs.size(),
                                    RunningGuess(plan.plan->expected_prevalence()));
  team.journal->route().ForEachDraw([&](const Draw& draw) {
    const TeamLeg& leg = plan.legs[draw.stop.leg];
    const double population = leg.population(draw.stop.psu);
    const double known =
        leg.psus.known_cases().empty() ? 0 : leg.psus.known_cases(static_cast<int>(draw.stop.psu));
    const double size = GuessSize(population, known, plan.plan->people_per_known_case());
    RunningGuess& guess = guesses[draw.stop.leg];
    sample.population += population;
    sample.guess += guess.Cases(size);
    if (!draw.visit) return;

    SelectedPsu& psu = sample.selected.emplace_back();
    psu = {population, draw.stop.chance.probability, guess.Cases(size), 0, std::nullopt};
    const std::optional<WeightedPsu> weighted = WeighStop(team, *draw.visit, assumptions);
    if (!weighted) return;
    psu.examined = static_cast<double>(team.results.stops[*draw.visit].counts()->examined());
    psu.total = TotalOf(*weighted);
    if (draw.stop.chance.reason != Reason::kForced) guess.Learn(size, psu.total->cases);
  });
}

}  // namespace

Json SequentialTotals(const std::vector<TeamState>& teams, const Assumptions& assumptions,
                      std::vector<std::string>& warnings) {
  SequentialSample sample;
  for (const TeamState& team : teams) AddToSample(team, assumptions, sample);
  const int64_t reached =
      std::count_if(sample.selected.begin(), sample.selected.end(),
                    [](const SelectedPsu& psu) { return psu.total.has_value(); });
  const SequentialEstimates all = reached > 0 ? EstimateSequential(sample) : SequentialEstimates();
  if (reached > 3 && all.top_three_share > 0.5) {
    warnings.push_back(
        absl::StrFormat("three PSUs carry %.0f%% of the estimate; with cases so clustered, the "
                        "limits may be too narrow",
                        100 * all.top_three_share));
  }
  if (all.assisted.total < 0) {
    warnings.emplace_back(
        "`assisted` is below 0, as an unbiased estimate can be when its first guess was far too "
        "high");
  }
  if (all.unreachable_share > 0) {
    warnings.push_back(absl::StrFormat(
        "%s could not be reached; %.1f%% of the estimate rests on taking the prevalence there to "
        "be as elsewhere",
        Counted(static_cast<int64_t>(sample.selected.size()) - reached, "selected PSU"),
        100 * all.unreachable_share));
  }
  const auto one = [reached](const Estimate& estimate) {
    return EstimateJson(reached > 0 ? &estimate : nullptr);
  };
  return {{"estimates",
           {{"pseudo_ht", one(all.pseudo_ht)},
            {"ratio", one(all.ratio)},
            {"assisted", one(all.assisted)}}},
          {"population", sample.population},
          {"unreachable_share", all.unreachable_share}};
}

}  // namespace caravan
