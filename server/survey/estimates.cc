#include "server/survey/estimates.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "engine/estimation/running_guess.h"
#include "engine/estimation/sequential_estimators.h"
#include "engine/journal/record_json.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/survey/progress.h"
#include "server/survey/verify.h"

namespace caravan {
namespace {

enum class Pending { kNegative, kPositive };

void AddToSample(const TeamState& team, Pending pending, SequentialSample& sample) {
  const TeamPlan& plan = team.journal->plan();
  std::vector<RunningGuess> guesses(plan.legs.size(),
                                    RunningGuess(plan.plan->expected_prevalence()));
  team.journal->route().ForEachDraw([&](const Draw& draw, const SequentialWalk&) {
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
    const v1::Counts* counts = team.results.stops[*draw.visit].counts();
    if (counts == nullptr) return;
    psu.examined = static_cast<double>(counts->examined());
    const uint64_t cases =
        counts->positive() + (pending == Pending::kPositive ? counts->pending() : 0);
    psu.total = ExpandToPsu(population, static_cast<double>(counts->eligible()), psu.examined,
                            static_cast<double>(cases));
    if (draw.stop.chance.reason != Reason::kForced) guess.Learn(size, psu.total->cases);
  });
}

SequentialSample SampleOf(const std::vector<TeamState>& teams, Pending pending) {
  SequentialSample sample;
  for (const TeamState& team : teams) AddToSample(team, pending, sample);
  return sample;
}

Json EstimatesJson(const std::optional<SequentialEstimates>& all) {
  const auto one = [&](Estimate SequentialEstimates::*which) -> Json {
    if (!all) {
      return {{"total", nullptr},
              {"variance", nullptr},
              {"prevalence", nullptr},
              {"lower", nullptr},
              {"upper", nullptr}};
    }
    const Estimate& estimate = (*all).*which;
    return {{"total", estimate.total},
            {"variance", estimate.variance},
            {"prevalence", estimate.prevalence},
            {"lower", estimate.limits.lower},
            {"upper", estimate.limits.upper}};
  };
  return {{"pseudo_ht", one(&SequentialEstimates::pseudo_ht)},
          {"ratio", one(&SequentialEstimates::ratio)},
          {"assisted", one(&SequentialEstimates::assisted)}};
}

void Caution(const Tally& tally, const SequentialEstimates& all,
             std::vector<std::string>& warnings) {
  if (tally.visited == 1) {
    warnings.emplace_back("one PSU cannot show how PSUs differ, so the limits say little");
  }
  if (tally.cases == 0) {
    warnings.emplace_back(
        "no case was found; the upper limit is the exact binomial one, and makes "
        "no allowance for clustering");
  } else if (tally.visited > 3 && all.top_three_share > 0.5) {
    warnings.push_back(
        absl::StrFormat("three PSUs carry %.0f%% of the estimate; with cases so "
                        "clustered, the limits may be too narrow",
                        100 * all.top_three_share));
  }
  if (tally.unreachable > 0) {
    warnings.push_back(
        absl::StrFormat("%s could not be reached; %.1f%% of the estimate rests on taking the "
                        "prevalence there to be "
                        "as elsewhere",
                        Counted(static_cast<int64_t>(tally.unreachable), "selected PSU"),
                        100 * all.unreachable_share));
  }
}

absl::StatusOr<Json> Assemble(Survey& survey, const std::vector<TeamState>& teams) {
  const v1::Plan& plan = survey.plan();
  Tally tally;
  bool complete = true;
  std::vector<std::string> warnings;
  if (std::string bias = BiasWarning(plan); !bias.empty()) warnings.push_back(std::move(bias));
  for (const TeamState& team : teams) {
    RETURN_IF_ERROR(At("run `caravan verify`", CheckHashes(team.journal->store())));
    RETURN_IF_ERROR(AddJournalWarnings(team, warnings));
    tally.Add(team.journal->route(), team.results);
    complete &= !team.journal->route().current();
  }
  double frame_population = 0;
  for (const v1::LegSummary& leg : plan.legs()) frame_population += leg.population();

  const SequentialSample sample = SampleOf(teams, Pending::kNegative);
  std::optional<SequentialEstimates> all;
  if (tally.visited > 0) {
    all = EstimateSequential(sample);
    Caution(tally, *all, warnings);
  } else {
    warnings.emplace_back("no PSU has a result, so there is no estimate");
  }
  Json json = {{"survey", plan.name()},
               {"design", DesignName(plan.design())},
               {"plan_hash", absl::BytesToHexString(survey.plan_hash())},
               {"complete", complete},
               {"primary", plan.primary_estimator()},
               {"estimates", EstimatesJson(all)},
               {"population", sample.population},
               {"population_share", complete ? 1.0 : sample.population / frame_population},
               {"unreachable_share", all ? all->unreachable_share : 0.0}};
  json.update(tally.ToJson());
  if (tally.pending > 0) {
    const Json most = EstimatesJson(EstimateSequential(SampleOf(teams, Pending::kPositive)));
    const double highest = most[plan.primary_estimator()]["prevalence"];
    json["prevalence_if_pending_positive"] = highest;
    warnings.push_back(absl::StrCat(Counted(static_cast<int64_t>(tally.pending), "pending result"),
                                    " counted as negative; if all are positive, the estimate is ",
                                    Grouped(1e5 * highest, 1), " per 100,000"));
  }
  json["warnings"] = warnings;
  return json;
}

}  // namespace

absl::StatusOr<Json> EstimateSurvey(Survey& survey) {
  Json json;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    ASSIGN_OR_RETURN(json, Assemble(survey, teams));
    return absl::OkStatus();
  }));
  return json;
}

}  // namespace caravan
