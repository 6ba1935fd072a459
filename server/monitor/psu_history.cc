#include "server/monitor/psu_history.h"

#include <set>

#include "absl/strings/str_format.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/monitor/messages.h"
#include "server/records/corrections.h"

namespace caravan {
namespace {

std::string WhySelected(const Route& route, const Stop& stop, bool selected) {
  const TeamLeg& leg = route.plan().legs[stop.leg];
  const std::string chance = absl::StrFormat("%.3g%%", 100 * stop.chance.probability);
  if (!selected) return absl::StrCat("It had a chance of ", chance, ", and was not drawn.");
  switch (stop.chance.reason) {
    case Reason::kForced:
      return absl::StrCat("It was forced: it follows PSU ", leg.id(*route.BroughtInBy(stop)),
                          ", which was hot.");
    case Reason::kMinimum:
      return "Every remaining PSU was needed to reach the minimum size.";
    case Reason::kNeighbour:
      return absl::StrCat("It neighbours unit ", leg.id(*route.BroughtInBy(stop)),
                          ", which was hot.");
    default:
      return absl::StrCat(
          "It was drawn at random",
          route.plan().plan->has_waves() ? absl::StrCat(" in wave ", leg.wave + 1) : "",
          ", with a chance of ", chance, ".");
  }
}

absl::StatusOr<std::vector<PsuRecord>> RecordsOf(const TeamState& team, absl::string_view psu) {
  std::vector<PsuRecord> records;
  std::string device;
  const auto add = [&](const v1::Event& event, const char* what, const v1::Counts* counts,
                       const std::string& note) {
    records.push_back(
        {UtcText(event.unix_ms()), what, note, {ViewCounts(counts)}, device, event.author()});
  };
  const EventStore& store = team.journal->store();
  for (const Member& member : team.journal->membership().members) {
    device = ShortName(member.key());
    for (const Run& run : member.enrolment.role() == v1::ROLE_LEAD ? member.path : Path()) {
      RETURN_IF_ERROR(store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& stored) {
        Record record;
        if (!stored.Parse(record.event) || record.psu() != psu ||
            team.journal->unreplayed().contains(std::string(stored.hash)))
          return absl::OkStatus();
        const v1::Event& event = record.event;
        if (event.has_decision())
          add(event, record.counts() == nullptr ? "Unreachable" : "Closed", record.counts(),
              event.decision().unreachable().why());
        if (event.has_correction())
          add(event, event.correction().retest() ? "Retested" : "Corrected", record.counts(),
              event.correction().why());
        return absl::OkStatus();
      }));
    }
  }
  ASSIGN_OR_RETURN(const std::vector<v1::Event> server_events,
                   ReadServerEvents(store, EventStore::Which::kAll));
  device.clear();
  for (const v1::Event& event : server_events) {
    if (event.has_correction() && event.correction().psu() == psu)
      add(event, "Corrected", &event.correction().counts(), event.correction().why());
    if (const Record imported = {{}, event.has_decision() ? event : v1::Event()};
        imported.psu() == psu)
      add(event, "Imported", imported.counts(), event.decision().unreachable().why());
    for (const v1::LabResult& result : event.lab_results().results()) {
      if (result.has_counts() && result.psu() == psu)
        add(event, "Laboratory", &result.counts(), event.lab_results().source());
    }
  }
  return records;
}

absl::StatusOr<PsuHistory> HistoryAt(const TeamState& team, PsuIndex at) {
  const Route& route = team.journal->route();
  const TeamLeg& leg = route.plan().legs[at.leg];
  std::optional<Draw> draw;
  route.ForEachDraw([&](const Draw& each) {
    if (each.stop.leg == at.leg && each.stop.psu == at.psu) draw = each;
  });
  const std::optional<Stop> open = route.OpenStop(leg.id(at.psu));
  PsuHistory history;
  history.place = ViewPsu(route.plan(), at);
  history.team = team.journal->team();
  history.state = StandingOfPsu(team, history.place.psu);
  history.correctable = MayCorrectCounts(team, history.place.psu).ok();
  history.initial_probability = leg.initial()[at.psu];
  if (draw || open) {
    const Stop& stop = draw ? draw->stop : *open;
    history.probability = stop.chance.probability;
    history.reason = stop.chance.reason;
    history.why = WhySelected(route, stop, open || draw->visit);
    if (stop.chance.reason == Reason::kForced || stop.chance.reason == Reason::kNeighbour) {
      if (const std::optional<size_t> cause = route.BroughtInBy(stop))
        history.brought_in_by = std::string(leg.id(*cause));
    }
    if (team.plan().has_waves()) history.wave = leg.wave + 1;
  } else {
    history.why = history.state == PsuStanding::kNotSelected ? "It was not drawn."
                                                             : "It has not been selected so far.";
  }
  if (draw && draw->visit) {
    const StopResult& result = team.results.stops[*draw->visit];
    history.now = ResultInForce{
        {ViewCounts(result.counts())}, route.visits()[*draw->visit].hot, result.source};
  }
  const PsuPeople& people = team.results.PeopleAt(history.place.psu);
  if (!people.households.list.empty())
    history.households.emplace().Add(ProgressOfHouseholds(team.plan().households(), people));
  history.people = people.people.size();
  const std::set<std::string> former(people.former_ids.begin(), people.former_ids.end());
  history.former_ids.assign(former.begin(), former.end());
  if (people.households.cut()) {
    history.segments = people.households.segment_sizes.size();
    history.drawn_segments = people.households.drawn_segments.size();
    absl::StrAppend(&history.why, " Of its ", people.households.segment_sizes.size(), " segments, ",
                    people.households.drawn_segments.size(), " came into the sample.");
  }
  ASSIGN_OR_RETURN(history.records, RecordsOf(team, leg.id(at.psu)));
  return history;
}

// Empty past the last PSU.
std::string IdOfNumber(const std::vector<TeamState>& teams, size_t number) {
  for (const TeamState& team : teams) {
    for (const TeamLeg& leg : team.journal->frozen_plan()->legs) {
      if (number < leg.size()) return std::string(leg.id(number));
      number -= leg.size();
    }
  }
  return "";
}

}  // namespace

PsuStanding StandingOfPsu(const TeamState& team, absl::string_view psu) {
  if (const StopResult* stop = EndedStop(team, psu))
    return stop->counts() == nullptr ? PsuStanding::kUnreachable : PsuStanding::kClosed;
  const Route& route = team.journal->route();
  const Prospect prospect = route.ProspectOf(psu);
  if (prospect == Prospect::kStop) return PsuStanding::kOpen;
  return prospect == Prospect::kNever && !route.expects_wave() ? PsuStanding::kNotSelected
                                                               : PsuStanding::kUndecided;
}

const StopResult* EndedStop(const TeamState& team, absl::string_view psu) {
  const std::optional<size_t> visit = team.journal->route().FindVisit(psu);
  return visit ? &team.results.stops[*visit] : nullptr;
}

absl::StatusOr<const TeamState*> TeamOfPsu(const std::vector<TeamState>& teams,
                                           const std::string& psu) {
  // A later wave's stop is also among the PSUs that the plan left near some team's first wave.
  const TeamState* owner = nullptr;
  for (const TeamState& team : teams) {
    const TeamPlan& plan = team.journal->plan();
    const std::optional<PsuIndex> at = plan.Locate(psu);
    if (at && (owner == nullptr || plan.legs[at->leg].wave > 0)) owner = &team;
  }
  if (owner == nullptr) return MakeError(messages::kUnknownPsu, {{"psu", psu}});
  return owner;
}

absl::StatusOr<PsuHistory> FindPsuHistory(const std::vector<TeamState>& teams,
                                          std::optional<size_t> number, const std::string& id) {
  const std::string wanted = number ? IdOfNumber(teams, *number) : id;
  ASSIGN_OR_RETURN(const TeamState* const team, TeamOfPsu(teams, wanted));
  return HistoryAt(*team, *team->journal->plan().Locate(wanted));
}

}  // namespace caravan
