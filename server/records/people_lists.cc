#include "server/records/people_lists.h"

#include <algorithm>

#include "engine/journal/people/test_history.h"
#include "engine/support/text.h"
#include "server/records/corrections.h"

namespace caravan {
namespace {

bool IsAmong(PeopleShown shown, const Recorded& recorded) {
  const v1::Person& person = recorded.person;
  const bool took_part = person.participation() == v1::PARTICIPATION_TOOK_PART;
  switch (shown) {
    case PeopleShown::kAll:
      break;
    case PeopleShown::kTookPart:
      return took_part;
    case PeopleShown::kDidNotTakePart:
      return recorded.invited && !took_part;
    case PeopleShown::kScreenedPositive:
      return person.screening() == v1::SCREENING_POSITIVE;
    case PeopleShown::kPositive:
      return recorded.finding() == Finding::kPositive;
    case PeopleShown::kPending:
      return recorded.finding() == Finding::kPending;
    case PeopleShown::kNoSpecimen:
      return took_part && recorded.finding() == Finding::kNotCollected;
    case PeopleShown::kIneligible:
      return person.ineligible();
    case PeopleShown::kInConflict:
      return !recorded.conflicts.empty() || !recorded.clashes.empty();
  }
  return true;
}

bool PassesFilter(const PeopleFilter& filter, const Recorded& recorded) {
  const v1::Person& person = recorded.person;
  if (filter.sex && person.sex() != *filter.sex) return false;
  if ((filter.min_age || filter.max_age) &&
      (!person.has_age() || person.age() < filter.min_age.value_or(0) ||
       person.age() > filter.max_age.value_or(UINT64_MAX)))
    return false;
  return IsAmong(filter.shown, recorded);
}

bool IsFoundBy(const TextSearch& search, const v1::Person& person) {
  const auto found = [&](const std::string& text) { return !text.empty() && search.IsIn(text); };
  return search.empty() || found(person.id()) || found(person.specimen()) ||
         found(person.household()) ||
         std::any_of(person.more_specimens().begin(), person.more_specimens().end(), found);
}

// A person who is pending with no label has one empty label here.
std::vector<std::string> SpecimensOut(const Recorded& recorded) {
  const bool pending = recorded.test() == v1::TEST_PENDING;
  if (!pending && recorded.history.empty()) return {};
  std::vector<std::string> out = recorded.specimens();
  std::erase_if(out,
                [&](const std::string& label) { return !IsUnreported(label, recorded.history); });
  // The case definition may await a further test of a specimen that has one result.
  if (pending && out.empty()) out.push_back(recorded.person.specimen());
  return out;
}

struct PsuAwaitingResults {
  const TeamState* team;
  const std::string* psu;
  const StopResult* stop;  // Null while it is open.

  int64_t closed_ms() const { return stop == nullptr ? INT64_MAX : stop->decision.event.unix_ms(); }
};

std::vector<PsuAwaitingResults> PsusByClosing(const std::vector<TeamState>& teams,
                                              const ListRequest& request) {
  std::vector<PsuAwaitingResults> psus;
  for (const TeamState& team : teams) {
    if (!request.Wants(team)) continue;
    for (const StopResult& stop : team.results.stops)
      psus.push_back({&team, &stop.decision.psu(), &stop});
    for (const auto& entry : team.results.people) {
      if (!team.journal->route().FindVisit(entry.first))
        psus.push_back({&team, &entry.first, nullptr});
    }
  }
  std::erase_if(psus, [&](const PsuAwaitingResults& at) { return !request.WantsPsu(*at.psu); });
  std::stable_sort(psus.begin(), psus.end(),
                   [](const auto& a, const auto& b) { return a.closed_ms() < b.closed_ms(); });
  return psus;
}

}  // namespace

PersonRows ListPeople(const std::vector<TeamState>& teams, const ListRequest& request,
                      const PeopleFilter& filter) {
  PersonRows list;
  for (const TeamState& team : teams) {
    for (const auto& [psu, listed] : team.results.people) {
      if (!request.Wants(team) || !request.WantsPsu(psu)) continue;
      for (const Recorded& recorded : listed.people) {
        if (PassesFilter(filter, recorded) && IsFoundBy(request.search, recorded.person) &&
            list.page.Takes(request))
          list.rows.push_back({team.journal->team(), {ViewPerson(recorded)}});
      }
    }
  }
  return list;
}

HouseholdRow RowOfHousehold(const TeamState& team, const HouseholdProgress& progress) {
  const v1::Household& household = progress.listed->household;
  return {team.journal->team(),
          household.psu(),
          household.id(),
          household.landmark(),
          household.segment(),
          household.outcome(),
          household.visits(),
          progress.state,
          progress.members.size(),
          progress.took_part,
          !progress.listed->versions.empty(),
          MayCorrectHousehold(team, *progress.listed)};
}

HouseholdRows ListHouseholds(const std::vector<TeamState>& teams, const ListRequest& request,
                             std::optional<HouseholdState> state) {
  HouseholdRows list;
  for (const TeamState& team : teams) {
    if (!request.Wants(team)) continue;
    const auto households = team.Derived("households to list", [&] {
      std::vector<HouseholdProgress> all;
      for (const auto& entry : team.results.people) {
        for (HouseholdProgress& one : ProgressOfHouseholds(team.plan().households(), entry.second))
          all.push_back(std::move(one));
      }
      return all;
    });
    for (const HouseholdProgress& one : *households) {
      const v1::Household& household = one.listed->household;
      if (state.value_or(one.state) == one.state && request.WantsPsu(household.psu()) &&
          (request.search.IsIn(household.id()) || request.search.IsIn(household.landmark())) &&
          list.page.Takes(request))
        list.rows.push_back(RowOfHousehold(team, one));
    }
  }
  return list;
}

SpecimenRows ListSpecimensOut(const std::vector<TeamState>& teams, const ListRequest& request) {
  SpecimenRows list;
  for (const PsuAwaitingResults& at : PsusByClosing(teams, request)) {
    const auto add = [&](const std::string& person, const std::string& label, uint64_t count) {
      if (!list.page.Takes(request)) return;
      list.rows.push_back({at.team->journal->team(), *at.psu, person, label, count, {}});
      if (at.stop != nullptr) list.rows.back().closed = UtcText(at.closed_ms());
    };
    if (at.stop != nullptr && at.stop->source != Source::kPeople) {
      const v1::Counts* counts = at.stop->counts();
      if (counts != nullptr && counts->pending() > 0 && request.search.IsIn(*at.psu))
        add("", "", counts->pending());
      continue;
    }
    for (const Recorded& recorded : at.team->results.PeopleAt(*at.psu).people) {
      for (const std::string& label : SpecimensOut(recorded)) {
        if (request.search.IsIn(label) || request.search.IsIn(recorded.person.id()))
          add(recorded.person.id(), label, 1);
      }
    }
  }
  return list;
}

}  // namespace caravan
