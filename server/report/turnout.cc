#include "server/report/turnout.h"

#include <map>
#include <utility>

#include "server/analysis/groupings.h"
#include "server/designs/stop_sample.h"
#include "server/planning/analysis_choices.h"

namespace caravan {
namespace {

using SexAndAge = std::pair<v1::Sex, std::optional<uint32_t>>;

struct TurnoutCounts {
  std::map<SexAndAge, TurnoutRow> people;
  std::map<std::string, TurnoutRow> strata_of_people, strata_of_counts;
};

void AddTurnout(const TurnoutRow& part, TurnoutRow& sum) {
  sum.eligible += part.eligible;
  sum.invited += part.invited;
  sum.took_part += part.took_part;
}

void CountTeamTurnout(const TeamState& team, TurnoutCounts& counts) {
  const v1::Plan& plan = team.plan();
  const bool samples = plan.take() > 0 || plan.has_households() || plan.clusters().people();
  for (size_t i = 0; i < team.results.stops.size(); ++i) {
    const StopResult& stop = team.results.stops[i];
    const std::string& stratum =
        team.journal->plan().StratumOf(team.journal->route().visits()[i].stop.leg);
    if (stop.source != Source::kPeople) {
      if (samples || stop.counts() == nullptr || !stop.counts()->has_eligible()) continue;
      const auto eligible = static_cast<double>(stop.counts()->eligible());
      AddTurnout({"", "", eligible, eligible, static_cast<double>(stop.counts()->examined())},
                 counts.strata_of_counts[stratum]);
      continue;
    }
    TurnoutRow& of_stratum = counts.strata_of_people[stratum];
    for (const Recorded& recorded : team.results.PeopleAt(stop.decision.psu()).people) {
      const v1::Person& person = recorded.person;
      if (person.ineligible()) continue;
      const TurnoutRow one = {"", "", 1, recorded.invited ? 1.0 : 0.0,
                              recorded.counts() ? 1.0 : 0.0};
      SexAndAge key = {person.sex(), std::nullopt};
      if (person.has_age()) key.second = person.age();
      AddTurnout(one, counts.people[key]);
      AddTurnout(one, of_stratum);
    }
  }
}

// The group that the table of prevalence puts such a person in.
GroupValue GroupOfAlike(const Grouping& grouping, const SexAndAge& alike, const Results& results) {
  v1::Person person;
  person.set_sex(alike.first);
  if (alike.second) person.set_age(*alike.second);
  const std::string none;
  return grouping.Of({none, none, 0, none, &person, results});
}

void AppendTurnoutRows(const std::string& by, const std::map<GroupValue, TurnoutRow>& groups,
                       std::vector<TurnoutRow>& rows) {
  if (groups.size() < 2) return;
  for (const auto& [value, counts] : groups)
    AddTurnout(counts, rows.emplace_back(TurnoutRow{by, value.name}));
}

// A census may count ages or a sex that the survey left out. Those are no part of the shares.
void SetCensusShares(const PopulationTable& census, std::map<GroupValue, PyramidBand>& bands) {
  std::array<double, 2> eligible = {};
  for (const auto& [value, band] : bands) {
    for (size_t side = 0; side < 2; ++side) eligible[side] += band.sides[side].eligible;
  }
  double everyone = 0;
  for (const auto& [cell, people] : census.people) {
    if (cell.sex == 0 || eligible[cell.sex - 1] == 0 || cell.band >= census.bands.size() ||
        cell.band < bands.begin()->first.rank || cell.band > bands.rbegin()->first.rank)
      continue;
    const std::string ages = census.bands[cell.band].Name();
    PyramidBand& band = bands[{cell.band, ages}];
    band.ages = ages;
    std::optional<double>& share = band.sides[cell.sex - 1].census_share;
    share = share.value_or(0) + people;
    everyone += people;
  }
  for (auto& [value, band] : bands) {
    for (PyramidSide& side : band.sides) {
      if (side.census_share > 0) *side.census_share /= everyone;
    }
  }
}

std::vector<PyramidBand> PyramidOf(const TurnoutCounts& counts, const Grouping& by_age,
                                   const std::optional<PopulationTable>& census,
                                   const Results& results) {
  const bool against_census = census && census->by_sex && census->by_age;
  std::map<GroupValue, PyramidBand> bands;
  for (const auto& [alike, row] : counts.people) {
    if (!alike.second || (alike.first != v1::SEX_FEMALE && alike.first != v1::SEX_MALE)) continue;
    GroupValue value = GroupOfAlike(by_age, alike, results);
    if (against_census) {
      const size_t band = census->BandOf(alike.second);
      value = {band, census->bands[band].Name()};
    }
    bands[value].ages = value.name;
    PyramidSide& side = bands[value].sides[alike.first == v1::SEX_FEMALE ? 0 : 1];
    side.eligible += row.eligible;
    side.took_part += row.took_part;
  }
  if (against_census && !bands.empty()) SetCensusShares(*census, bands);
  std::vector<PyramidBand> pyramid;
  pyramid.reserve(bands.size());
  for (auto& [value, band] : bands) pyramid.push_back(std::move(band));
  return pyramid;
}

}  // namespace

Turnout CountTurnout(const std::vector<TeamState>& teams, const v1::Analysis& choices) {
  const v1::Plan& plan = teams.front().plan();
  const Results& results = teams.front().results;
  TurnoutCounts counts;
  for (const TeamState& team : teams) CountTeamTurnout(team, counts);

  Turnout turnout;
  TurnoutRow everyone = {"all", "all"};
  const std::map<std::string, uint32_t> numbers = NumberStrata(plan);
  std::map<GroupValue, TurnoutRow> strata;
  for (const auto& [name, row] :
       counts.people.empty() ? counts.strata_of_counts : counts.strata_of_people) {
    strata[{numbers.at(name), name}] = row;
    AddTurnout(row, everyone);
  }
  if (everyone.invited == 0) return turnout;
  turnout.rows = {everyone};

  v1::Analysis bands;
  *bands.mutable_age_bands() = choices.age_bands();
  std::optional<PopulationTable> census;
  if (choices.has_census()) census = TableOf(choices.census());
  for (const Grouping& grouping : GroupingsOf(bands, {}, numbers.size())) {
    std::map<GroupValue, TurnoutRow> groups;
    for (const auto& [alike, row] : counts.people)
      AddTurnout(row, groups[GroupOfAlike(grouping, alike, results)]);
    AppendTurnoutRows(grouping.by, grouping.by == "stratum" ? strata : groups, turnout.rows);
    if (grouping.by == "age_band") turnout.pyramid = PyramidOf(counts, grouping, census, results);
  }
  return turnout;
}

}  // namespace caravan
