#include "server/monitor/forecast.h"

#include <algorithm>

#include "engine/journal/routes/sequential_route.h"
#include "engine/simulation/forecast.h"
#include "engine/support/status.h"
#include "server/monitor/messages.h"

namespace caravan {
namespace {

constexpr size_t kStepsForFutures = 5'000'000;  // For each team.

// The shares of stops so far that were hot, each with a prior of 1/2 that weighs as one stop.
HotRates RatesSoFar(const std::vector<TeamState>& teams) {
  std::array<double, 2> hot = {0.5, 0.5};
  std::array<double, 2> stops = {1, 1};
  for (const TeamState& team : teams) {
    for (const Visit& visit : team.journal->route().visits()) {
      const size_t forced = visit.stop.chance.reason == Reason::kForced ? 1 : 0;
      ++stops[forced];
      hot[forced] += visit.hot ? 1 : 0;
    }
  }
  return {hot[0] / stops[0], hot[1] / stops[1]};
}

TeamForecast ForecastTeam(const TeamJournal& journal, HotRates rates) {
  const TeamPlan& plan = journal.plan();
  TeamForecast forecast;
  forecast.team = journal.team();
  const std::optional<Stop> current = journal.route().current();
  if (!current) return forecast;
  const auto named = [&](size_t leg, size_t psu) {
    return NamedPsu{std::string(plan.legs[leg].id(psu)), std::string(plan.legs[leg].name(psu))};
  };
  forecast.current = named(current->leg, current->psu);
  size_t psus = 0;
  for (const TeamLeg& leg : plan.legs) psus += leg.size();
  const int futures = static_cast<int>(std::clamp<size_t>(kStepsForFutures / psus, 20, 2000));
  Random random(1);

  for (size_t at = current->leg; at < plan.legs.size(); ++at) {
    const TeamLeg& leg = plan.legs[at];
    std::vector<double> uniforms;
    for (size_t psu = 0; psu < leg.size(); ++psu)
      uniforms.push_back(DrawUniform(leg.key, leg.id(psu)));
    const bool here = at == current->leg;
    const SequentialWalk walk =
        here ? journal.route().Sequential()->walk() : SequentialWalk(leg.rule, leg.initial());
    forecast.expected_left += ExpectedStops(walk, uniforms, rates, futures, random);
    std::vector<size_t> certain =
        CertainStops(leg.rule, leg.initial(), uniforms, here ? current->psu + 1 : 0);
    std::vector<std::optional<size_t>> firsts;
    for (const auto& [next, outcome] :
         {std::pair(&forecast.if_hot, Outcome::kHot), {&forecast.if_not_hot, Outcome::kCold}}) {
      SequentialWalk after = walk;
      if (here) after.Step(outcome);
      firsts.push_back(FirstStop(after, uniforms));
      if (!*next && firsts.back()) *next = named(at, *firsts.back());
    }
    if (firsts[0] && firsts[0] == firsts[1] && (certain.empty() || certain[0] != *firsts[0])) {
      certain.insert(certain.begin(), *firsts[0]);
    }
    for (const size_t psu : certain) forecast.certain.push_back(named(at, psu));
  }
  return forecast;
}

}  // namespace

absl::StatusOr<SurveyForecast> ForecastSurvey(Survey& survey) {
  SurveyForecast forecast;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) {
    if (teams.front().journal->route().any_order()) {
      return MakeError(messages::kNoForecast);
    }
    const HotRates rates = RatesSoFar(teams);
    forecast = {rates.unforced, rates.forced, {}};
    for (const TeamState& team : teams)
      forecast.teams.push_back(ForecastTeam(*team.journal, rates));
    return absl::OkStatus();
  }));
  return forecast;
}

}  // namespace caravan
