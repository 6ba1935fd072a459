#include "server/analysis/survey_cells.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/str_join.h"
#include "engine/estimation/imputation.h"
#include "engine/journal/sync/limits.h"
#include "server/analysis/weighting.h"
#include "server/designs/household_weights.h"
#include "server/designs/stop_sample.h"
#include "server/field/survey_forms.h"

namespace caravan {
namespace {

double& CountOf(const Recorded& recorded, PeopleCell& cell) {
  if (!recorded.counts()) return cell.absent;
  if (recorded.finding() == Finding::kPositive) return cell.positive;
  if (recorded.finding() != Finding::kNegative) return cell.missing;
  return recorded.test() == v1::TEST_NEGATIVE ? cell.negative : cell.cleared;
}

std::vector<GroupValue> GroupsOfMember(const GroupMember& member, const SurveyCells& out) {
  std::vector<GroupValue> groups;
  groups.reserve(out.groupings.size());
  for (const Grouping& grouping : out.groupings) groups.push_back(grouping.Of(member));
  return groups;
}

SurveyCells::Traits TraitsOf(std::vector<GroupValue> groups) {
  return {std::make_shared<const std::vector<GroupValue>>(std::move(groups)), std::nullopt};
}

void AddRecordedPeople(const PsuPeople& people, const HouseholdWeights* households, uint32_t psu,
                       GroupMember member, const PopulationTable* census, bool one_each,
                       SurveyCells& out) {
  std::map<std::tuple<uint32_t, uint32_t, Screened, uint32_t, std::vector<GroupValue>, uint32_t>,
           size_t>
      index;
  for (const Recorded& recorded : people.people) {
    if (!recorded.invited) continue;
    const v1::Person& person = *(member.person = &recorded.person);
    const std::optional<uint32_t> age =
        person.has_age() ? std::optional(person.age()) : std::nullopt;
    PeopleCell cell = {
        psu, static_cast<uint32_t>(person.sex()), static_cast<uint32_t>(AgeBandOf(age)),
        static_cast<Screened>(person.screening()),
        census != nullptr && census->by_age ? static_cast<uint32_t>(census->BandOf(age)) : 0};
    if (households != nullptr) {
      const HouseholdWeights::Member& own =
          households->members[static_cast<size_t>(&recorded - people.people.data())];
      cell.household = own.household;
      cell.stands_for = own.stands_for;
    }
    if (one_each) index.clear();
    const auto [entry, fresh] =
        index.try_emplace({cell.sex, cell.band, cell.screening, cell.census_band,
                           GroupsOfMember(member, out), cell.household},
                          out.traits.size());
    if (fresh) {
      out.sample.cells.push_back(cell);
      out.traits.push_back(TraitsOf(std::get<4>(entry->first)));
    }
    if (one_each) out.cell_of[&recorded] = entry->second;
    ++CountOf(recorded, out.sample.cells[entry->second]);
    if (!age) continue;
    std::optional<AgeRange>& ages = out.traits[entry->second].ages;
    ages = ages ? AgeRange{std::min(ages->first, *age), std::max(ages->last, *age)}
                : AgeRange{*age, *age};
  }
}

// Where the trigger is the number who screened positive, it says how many needed a test.
void AddCounts(const v1::Plan& plan, const StopResult& stop, uint32_t psu,
               const GroupMember& member, SurveyCells& out) {
  const v1::Counts& counts = *stop.counts();
  const v1::Close& close = stop.decision.event.decision().close();
  const uint64_t missing = counts.pending() + counts.not_collected();
  const bool screened =
      (plan.screening_triggers() || close.trigger() != close.counts().positive()) &&
      close.trigger() >= counts.positive() + missing && close.trigger() <= counts.examined();
  const uint64_t needed = screened ? close.trigger() : counts.examined();
  // For the model it is enough that those who were cleared share a cell with those who were not.
  out.sample.cells.push_back(
      {.psu = psu,
       .screening = screened ? Screened::kPositive : Screened::kNotDone,
       .cleared = static_cast<double>(counts.examined() - needed),
       .negative = static_cast<double>(needed - std::min(needed, counts.positive() + missing)),
       .positive = static_cast<double>(counts.positive()),
       .missing = static_cast<double>(missing)});
  out.traits.push_back(TraitsOf(GroupsOfMember(member, out)));
  if (!screened && !plan.clusters().people())
    out.missing_among_examined += static_cast<double>(missing);
}

// The cells of one team, whose first stop is PSU `first` of `all`. They number its stops from 0.
SurveyCells CellsOfTeam(const TeamState& team, const SurveyCells& all, size_t first,
                        const PopulationTable* census, bool one_each) {
  SurveyCells out;
  out.groupings = all.groupings;
  for (uint32_t psu = 0; psu < team.results.stops.size(); ++psu) {
    const StopResult& stop = team.results.stops[psu];
    if (stop.counts() == nullptr) continue;
    const uint32_t stratum = all.sample.psus[first + psu].stratum;
    const GroupMember member = {
        team.journal->team(), all.strata[stratum], stratum, stop.decision.psu(), nullptr,
        team.results};
    if (stop.source == Source::kPeople) {
      AddRecordedPeople(team.results.PeopleAt(stop.decision.psu()),
                        HouseholdWeightsAt(team, psu).get(), psu, member, census, one_each, out);
    } else {
      AddCounts(team.plan(), stop, psu, member, out);
    }
  }
  return out;
}

// All that a team's cells depend on, besides the team.
std::string NameOfCells(const std::vector<Grouping>& groupings, const PopulationTable* census) {
  std::string name = "cells";
  for (const Grouping& grouping : groupings) {
    absl::StrAppend(&name, " ", grouping.by, "=", absl::StrJoin(grouping.age_bands, ","));
    for (const auto& [field, variable] : grouping.answers) {
      for (const auto& choice : variable.merged.choices) name += choice.SerializeAsString();
    }
  }
  if (census == nullptr || !census->by_age) return name;
  for (uint32_t age = 0; age <= kMaxAge; ++age) absl::StrAppend(&name, " ", census->BandOf(age));
  return absl::StrCat(name, " ", census->BandOf(std::nullopt));
}

void AppendCells(const SurveyCells& team, size_t first, SurveyCells& all) {
  for (const auto& [person, cell] : team.cell_of) all.cell_of[person] = all.traits.size() + cell;
  for (const PeopleCell& cell : team.sample.cells)
    all.sample.cells.emplace_back(cell).psu += static_cast<uint32_t>(first);
  all.traits.insert(all.traits.end(), team.traits.begin(), team.traits.end());
  all.missing_among_examined += team.missing_among_examined;
}

// The commonest answers each get a level, and the rest share one, so that the model stays small.
void AddCovariate(size_t grouping, SurveyCells& all) {
  constexpr size_t kMostLevels = 20;
  std::map<GroupValue, double> people;
  for (size_t c = 0; c < all.traits.size(); ++c)
    people[all.traits[c].groups->at(grouping)] += all.sample.cells[c].participants();
  std::vector<GroupValue> commonest;
  commonest.reserve(people.size());
  for (const auto& [value, count] : people) commonest.push_back(value);
  std::stable_sort(commonest.begin(), commonest.end(),
                   [&](const auto& a, const auto& b) { return people[a] > people[b]; });
  commonest.resize(std::min(commonest.size(), kMostLevels));
  for (size_t c = 0; c < all.traits.size(); ++c) {
    all.sample.cells[c].covariates.push_back(static_cast<uint32_t>(
        std::find(commonest.begin(), commonest.end(), all.traits[c].groups->at(grouping)) -
        commonest.begin()));
  }
}

}  // namespace

SurveyCells GatherCells(const std::vector<TeamState>& teams, SurveySample design,
                        const v1::Analysis& choices, const PopulationTable* census, bool one_each) {
  const v1::Plan& plan = teams.front().plan();
  SurveyCells out;
  out.sample = std::move(design);
  out.strata.resize(out.sample.strata.size());
  for (const auto& [name, number] : NumberStrata(plan)) out.strata[number] = name;
  out.groupings = GroupingsOf(choices, FormsOf(teams), out.strata.size());
  const std::string name = NameOfCells(out.groupings, census);
  std::vector<std::pair<std::shared_ptr<const SurveyCells>, size_t>> parts;
  size_t cells = 0;
  for (const TeamState& team : teams) {
    const size_t first = out.psus.size();
    for (const StopResult& stop : team.results.stops) out.psus.push_back(stop.decision.psu());
    const auto gather = [&] { return CellsOfTeam(team, out, first, census, one_each); };
    parts.emplace_back(
        one_each ? std::make_shared<const SurveyCells>(gather()) : team.Derived(name, gather),
        first);
    cells += parts.back().first->traits.size();
  }
  out.sample.cells.reserve(cells);
  out.traits.reserve(cells);
  for (const auto& [part, first] : parts) AppendCells(*part, first, out);
  for (size_t g = 0; g < out.groupings.size(); ++g) {
    if (out.groupings[g].use == Grouping::Use::kCovariate) AddCovariate(g, out);
  }
  // Where each unit is a person, their weight follows from their result; the family has classed
  // them.
  if (!plan.clusters().people()) ClassifyByWeight(out.sample);
  return out;
}

}  // namespace caravan
