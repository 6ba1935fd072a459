#include "server/monitor/field_rates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>

#include "engine/estimation/outliers.h"
#include "server/analysis/groupings.h"

namespace caravan {
namespace {

constexpr WarningKind kOutlyingTeam = {"outlying_team",
                                       "{measure} is {share|%}, against {usual|%} in other teams"};
constexpr WarningKind kOutlyingPsu = {
    "outlying_psu", "PSU {psu}: {measure} is {share|%}, against {usual|%} in other PSUs"};
constexpr WarningKind kOutlyingSex = {"outlying_sex",
                                      "{measure} is {share|%} among {group|female=women|male=men}, "
                                      "against {usual|%} among the others"};
constexpr WarningKind kOutlyingAge = {
    "outlying_age", "{measure} is {share|%} at ages {group}, against {usual|%} at other ages"};

constexpr WarningKind kOfParticipation = {"measure_participation", "participation"};
constexpr WarningKind kOfScreened = {"measure_screened", "the share screened"};
constexpr WarningKind kOfScreenedPositive = {"measure_screened_positive",
                                             "the share who screened positive"};
constexpr WarningKind kOfNoSpecimen = {"measure_no_specimen", "the share with a missing specimen"};

struct RateCheck {
  FieldRate FieldRates::*rate;
  const WarningKind* measure;
  bool high;       // Whether it looks for a high share, or a low one.
  bool by_people;  // Whether it compares sexes and ages, by which screening results do differ.
};
constexpr std::array<RateCheck, 5> kRateChecks = {{
    {&FieldRates::participation, &kOfParticipation, false, true},
    {&FieldRates::screened, &kOfScreened, false, true},
    {&FieldRates::screened_positive, &kOfScreenedPositive, false, false},
    {&FieldRates::screened_positive, &kOfScreenedPositive, true, false},
    {&FieldRates::no_specimen, &kOfNoSpecimen, true, true},
}};
// 5% in all, shared among the 5 checks of teams, the 5 of PSUs, the 3 of sexes and the 3 of ages.
constexpr double kFalseAlarmsOfCheck = 0.05 / 16;

using RatesByGroup = std::map<GroupValue, FieldRates>;

struct RatesOfPsu {
  RatesRow row;
  RatesByGroup sexes, ages;
};

std::vector<RatesOfPsu> RatesOfTeam(const TeamState& team) {
  v1::Analysis choices;
  *choices.mutable_age_bands() = team.plan().analysis().age_bands();
  const std::string stratum;
  const std::vector<Grouping> groupings = GroupingsOf(choices, team.results.forms, 0);
  std::vector<RatesOfPsu> psus;
  for (size_t i = 0; i < team.results.stops.size(); ++i) {
    const StopResult& stop = team.results.stops[i];
    if (stop.counts() == nullptr) continue;
    const Stop& at = team.journal->route().visits()[i].stop;
    RatesOfPsu& psu = psus.emplace_back();
    psu.row = {stop.decision.psu(),
               std::string(team.journal->plan().legs[at.leg].name(at.psu)),
               team.journal->team(),
               {}};
    if (stop.source != Source::kPeople) {
      if (const uint64_t invited = InvitedByCounts(team.plan(), *stop.counts()); invited > 0)
        psu.row.rates.participation = {std::min(stop.counts()->examined(), invited), invited};
      continue;
    }
    for (const Recorded& recorded : team.results.PeopleAt(psu.row.group).people) {
      if (!recorded.invited) continue;
      const GroupMember member = {psu.row.team,  stratum,          0,
                                  psu.row.group, &recorded.person, team.results};
      psu.row.rates.Add(recorded);
      psu.sexes[groupings[0].Of(member)].Add(recorded);
      psu.ages[groupings[1].Of(member)].Add(recorded);
    }
  }
  return psus;
}

// One table, with the cells that its rows are judged by.
struct RateComparison {
  struct Cell {
    const FieldRates* rates;
    size_t psu, group;
  };
  std::vector<RatesRow>* rows;
  const WarningKind* kind;
  std::vector<Outlier> (*find)(const std::vector<Proportion>&, double alpha);
  std::vector<Cell> cells = {};

  void Judge(const RateCheck& check, Warnings& warnings) const {
    std::vector<Proportion> proportions;
    for (const Cell& cell : cells) {
      const FieldRate& rate = cell.rates->*check.rate;
      proportions.push_back({static_cast<double>(check.high ? rate.count : rate.of - rate.count),
                             static_cast<double>(rate.of), cell.psu, cell.group});
    }
    const auto percent = [&](double share) {
      return std::round(100 * (check.high ? share : 1 - share)) / 100;
    };
    for (const Outlier& outlier : find(proportions, kFalseAlarmsOfCheck)) {
      RatesRow& row = (*rows)[outlier.index];
      (row.rates.*check.rate).outlying = true;
      Json values = {{"measure", Warning{check.measure}},
                     {"share", percent(outlier.share)},
                     {"usual", percent(outlier.usual)}};
      if (kind == &kOutlyingPsu) {
        values.update({{"team", row.team}, {"psu", row.group}});
      } else {
        values[kind == &kOutlyingTeam ? "team" : "group"] = row.group;
      }
      warnings.push_back({kind, std::move(values)});
    }
  }
};

void AddGroupsOfPeople(const std::vector<const RatesOfPsu*>& psus, RatesByGroup RatesOfPsu::*groups,
                       RateComparison& comparison) {
  RatesByGroup sums;
  for (const RatesOfPsu* psu : psus) {
    for (const auto& [group, rates] : psu->*groups) sums[group].Add(rates);
  }
  for (const auto& [group, rates] : sums) {
    // The sex and the age of the absent are often not known, so that group would always stand out.
    for (size_t i = 0; i < psus.size() && group.name != "unknown"; ++i) {
      const RatesByGroup& own = psus[i]->*groups;
      if (const auto found = own.find(group); found != own.end())
        comparison.cells.push_back({&found->second, i, comparison.rows->size()});
    }
    comparison.rows->push_back({group.name, "", "", {rates}});
  }
}

void CountInRate(bool counts, FieldRate& rate) {
  ++rate.of;
  rate.count += counts ? 1 : 0;
}

}  // namespace

uint64_t InvitedByCounts(const v1::Plan& plan, const v1::Counts& counts) {
  return plan.take() > 0 || plan.has_households() ? 0 : counts.eligible();
}

void FieldRates::Add(const Recorded& recorded) {
  CountInRate(recorded.counts(), participation);
  if (!recorded.counts()) return;
  const v1::Screening screening = recorded.person.screening();
  CountInRate(screening != v1::SCREENING_NOT_DONE, screened);
  if (screening != v1::SCREENING_NOT_DONE)
    CountInRate(screening == v1::SCREENING_POSITIVE, screened_positive);
  if (screening != v1::SCREENING_NEGATIVE)
    CountInRate(recorded.finding() == Finding::kNotCollected, no_specimen);
}

void FieldRates::Add(const FieldRates& other) {
  for (const auto rate : {&FieldRates::participation, &FieldRates::screened,
                          &FieldRates::screened_positive, &FieldRates::no_specimen}) {
    (this->*rate).count += (other.*rate).count;
    (this->*rate).of += (other.*rate).of;
  }
}

RateTables CompareRates(const std::vector<TeamState>& teams, Warnings& warnings) {
  RateTables tables;
  if (teams.front().plan().clusters().people()) return tables;
  RateComparison by_team = {&tables.teams, &kOutlyingTeam, OutlyingTeams};
  RateComparison by_psu = {&tables.psus, &kOutlyingPsu, OutlyingPsus};
  RateComparison by_sex = {&tables.sexes, &kOutlyingSex, OutlyingGroups};
  RateComparison by_age = {&tables.ages, &kOutlyingAge, OutlyingGroups};
  std::vector<std::shared_ptr<const std::vector<RatesOfPsu>>> kept;
  std::vector<const RatesOfPsu*> psus;
  for (const TeamState& team : teams) {
    kept.push_back(team.Derived("field rates", [&] { return RatesOfTeam(team); }));
    RatesRow row = {team.journal->team(), "", "", {}};
    for (const RatesOfPsu& psu : *kept.back()) {
      by_psu.cells.push_back({&psu.row.rates, psus.size(), tables.teams.size()});
      psus.push_back(&psu);
      tables.psus.push_back(psu.row);
      row.rates.Add(psu.row.rates);
    }
    tables.all.Add(row.rates);
    tables.teams.push_back(std::move(row));
  }
  by_team.cells = by_psu.cells;
  AddGroupsOfPeople(psus, &RatesOfPsu::sexes, by_sex);
  AddGroupsOfPeople(psus, &RatesOfPsu::ages, by_age);
  for (const RateComparison* comparison : {&by_team, &by_psu, &by_sex, &by_age}) {
    for (const RateCheck& check : kRateChecks) {
      if (check.by_people || comparison->find != OutlyingGroups) comparison->Judge(check, warnings);
    }
  }
  return tables;
}

}  // namespace caravan
