#include "server/analysis/weighting.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "server/designs/household_weights.h"

namespace caravan {
namespace {

using ByFinding = std::array<double, 4>;  // In the order of Finding.

// An unknown result is split between a case and a negative, by its assumed chance.
void AddAlike(Alike alike, const ByFinding& found, const Assumptions& assumptions,
              WeightedPsu& psu) {
  const double cases =
      found[1] + assumptions.pending * found[2] + assumptions.not_collected * found[3];
  const double others =
      found[0] + (1 - assumptions.pending) * found[2] + (1 - assumptions.not_collected) * found[3];
  for (const auto& [count, y] : {std::pair(cases, 1.0), {others, 0.0}}) {
    alike.count = count;
    alike.y = y;
    if (count > 0) psu.participants.push_back(alike);
  }
}

// One stop's people, counted. Sums are of the people whom they stand for.
struct CountedPeople {
  struct Found {
    ByFinding people = {};
    double stands_for = 1;
  };
  double invited = 0;
  double participants = 0;
  BySexAndAge weights = {};
  // By sex, band, age and household.
  std::map<std::tuple<size_t, size_t, std::optional<uint32_t>, uint32_t>, Found> found;
};

CountedPeople CountPeople(const PsuPeople& people, const HouseholdWeights* households,
                          bool by_year) {
  CountedPeople counted;
  BySexAndAge invited = {};
  BySexAndAge participants = {};
  for (size_t i = 0; i < people.people.size(); ++i) {
    const Recorded& recorded = people.people[i];
    if (!recorded.invited) continue;
    const auto [household, stands_for] =
        households == nullptr ? HouseholdWeights::Member{0, 1} : households->members[i];
    const auto sex = static_cast<size_t>(recorded.person.sex());
    const size_t band = AgeBandOf(recorded.person);
    counted.invited += stands_for;
    invited[sex][band] += stands_for;
    if (!recorded.counts()) continue;
    counted.participants += stands_for;
    participants[sex][band] += stands_for;
    const auto age =
        by_year && recorded.person.has_age() ? std::optional(recorded.person.age()) : std::nullopt;
    CountedPeople::Found& found = counted.found[{sex, band, age, household}];
    ++found.people[static_cast<size_t>(recorded.finding())];
    found.stands_for = stands_for;
  }
  counted.weights = ParticipationWeights(invited, participants);
  return counted;
}

// One for each stop.
std::shared_ptr<const std::vector<CountedPeople>> CountStops(const TeamState& team, bool by_year) {
  return team.Derived(by_year ? "people by year" : "people by band", [&] {
    std::vector<CountedPeople> stops;
    for (const StopResult& stop : team.results.stops) {
      stops.push_back(stop.source == Source::kPeople && stop.counts() != nullptr
                          ? CountPeople(team.results.PeopleAt(stop.decision.psu()),
                                        HouseholdWeightsAt(team, stops.size()).get(), by_year)
                          : CountedPeople());
    }
    return stops;
  });
}

void AddPeople(const CountedPeople& people, double population, const Assumptions& assumptions,
               WeightedPsu& psu) {
  for (const auto& [group, found] : people.found) {
    const auto& [sex, band, age, household] = group;
    const double share = assumptions.participation_weights
                             ? people.weights[sex][band] / people.invited
                             : 1 / people.participants;
    AddAlike({sex, band, 0, population * share * found.stands_for, 0, 0, age, household},
             found.people, assumptions, psu);
  }
}

}  // namespace

size_t AgeBandOf(const v1::Person& person) {
  return AgeBandOf(person.has_age() ? std::optional(person.age()) : std::nullopt);
}

std::optional<WeightedPsu> WeighStop(const TeamState& team, size_t stop,
                                     const Assumptions& assumptions, bool by_year) {
  const StopResult& result = team.results.stops[stop];
  const v1::Counts* counts = result.counts();
  if (counts == nullptr) return std::nullopt;
  const Stop& drawn = team.journal->route().visits()[stop].stop;
  const TeamLeg& leg = team.journal->plan().legs[drawn.leg];
  const double population = leg.population(drawn.psu);
  const auto examined = static_cast<double>(counts->examined());
  WeightedPsu psu;
  psu.probability = drawn.chance.probability;
  if (leg.drawn(drawn.psu) != nullptr) psu.draws = static_cast<int>(leg.drawn(drawn.psu)->draws());
  psu.fraction = SamplingFraction(population, static_cast<double>(counts->eligible()), examined);
  if (const auto households = HouseholdWeightsAt(team, stop)) {
    psu.fraction = SamplingFraction(population, households->people, examined);
    psu.stages = households->stages;
  }
  if (result.source == Source::kPeople) {
    AddPeople((*CountStops(team, by_year))[stop], population, assumptions, psu);
    return psu;
  }
  ByFinding found = {0, static_cast<double>(counts->positive()),
                     static_cast<double>(counts->pending()),
                     static_cast<double>(counts->not_collected())};
  found[0] = examined - found[1] - found[2] - found[3];
  AddAlike({v1::SEX_UNKNOWN, kUnknownAge, 0, population / examined}, found, assumptions, psu);
  return psu;
}

}  // namespace caravan
