#include "server/designs/waves/wave_draw.h"

#include <bit>

#include "engine/journal/routes/plan_roads.h"
#include "engine/roads/contraction.h"
#include "engine/roads/road_times.h"
#include "engine/sampling/team_routes.h"
#include "engine/support/status.h"
#include "server/analysis/known_results.h"
#include "server/designs/messages.h"
#include "server/designs/waves/wave_plan.h"

namespace caravan {
namespace {

// What the earlier waves have left a team with.
struct TeamSoFar {
  BusyTeam busy;
  uint32_t stops = 0;
};

// Also marks its stops in `taken`.
TeamSoFar SurveyTeam(const Route& route, const PlanFrame& frame, const ModelFrame& model,
                     std::vector<bool>& taken) {
  TeamSoFar team;
  team.busy.open = static_cast<uint32_t>(route.open_count());
  route.ForEachDraw([&](const Draw& draw) {
    const uint32_t unit = frame.UnitOf(route.plan(), draw.stop);
    taken[unit] = true;
    const uint32_t order = route.plan().legs[draw.stop.leg].drawn(draw.stop.psu)->order();
    if (order < team.stops) return;
    team.stops = order + 1;
    team.busy.last = model.spots[unit];
    team.busy.node = RoadNodeOf(route.plan(), {draw.stop.leg, draw.stop.psu});
  });
  return team;
}

void AppendStop(const PlanFrame& frame, const WaveDesign::Drawn& stop, uint32_t order,
                v1::Leg& leg) {
  const v1::Leg& home = frame.psus()[stop.unit].leg->psus;
  const auto index = static_cast<int>(frame.psus()[stop.unit].index);
  leg.add_initial_sample(static_cast<uint32_t>(leg.population_size()));
  AppendText(leg.mutable_id(), TextAt(home.id(), index));
  if (home.has_name()) AppendText(leg.mutable_name(), TextAt(home.name(), index));
  leg.add_population(home.population(index));
  leg.add_initial_probability(stop.probability);
  leg.add_x(home.x(index));
  leg.add_y(home.y(index));
  if (!home.known_cases().empty()) leg.add_known_cases(home.known_cases(index));
  if (!home.road_node().empty()) leg.add_road_node(home.road_node(index));
  const int covariates = home.covariates_size() / home.population_size();
  for (int c = 0; c < covariates; ++c) leg.add_covariates(home.covariates(index * covariates + c));
  v1::Drawn& drawn = *leg.add_drawn();
  drawn.set_order(order);
  drawn.set_frame_number(frame.NumberOf(stop.unit));
}

TeamRoutes RouteWave(const v1::Plan& plan, const PlanFrame& frame, const ModelFrame& model,
                     const std::vector<WaveDesign::Drawn>& stops, std::vector<BusyTeam> teams) {
  std::vector<Spot> spots;
  spots.reserve(stops.size());
  for (const WaveDesign::Drawn& stop : stops) spots.push_back(model.spots[stop.unit]);
  if (!plan.has_roads())
    return RouteFurtherStops(spots, teams, plan.coordinates() == v1::COORDINATES_DEGREES);

  std::vector<uint32_t> nodes;  // The stops', and then the teams'.
  for (const WaveDesign::Drawn& stop : stops) {
    const PlanFrame::Psu& psu = frame.psus()[stop.unit];
    nodes.push_back(psu.leg->psus.road_node(static_cast<int>(psu.index)));
  }
  for (const BusyTeam& team : teams) nodes.push_back(team.node);
  const RoadTimes times(PartAbove(RoadsOf(plan), nodes));
  for (size_t team = 0; team < teams.size(); ++team) teams[team].node = nodes[stops.size() + team];
  return RouteFurtherStops(spots, teams, true, {&times, std::span(nodes).first(stops.size())});
}

void DrawAndShare(const std::vector<TeamState>& teams, const std::string& seed,
                  v1::WaveRecord& record) {
  const v1::Plan& plan = teams.front().plan();
  const PlanFrame frame(teams);
  const WaveDesign design = {frame.Model(), frame.stratum_lengths(), WaveSizesOf(plan),
                             plan.waves().focus(), plan.take()};
  std::vector<bool> taken(design.frame.size());
  std::vector<BusyTeam> busy;
  std::vector<uint32_t> orders;
  for (const TeamState& team : teams) {
    const TeamSoFar so_far = SurveyTeam(team.journal->route(), frame, design.frame, taken);
    busy.push_back(so_far.busy);
    orders.push_back(so_far.stops);
  }
  const uint32_t number = record.head().number();
  const std::vector<WaveDesign::Drawn> stops =
      design.Draw(design.Probabilities(number - 1, taken,
                                       KnownResults(teams, frame, plan.screening_triggers())),
                  SeededUniforms(seed, number));

  const TeamRoutes routes = RouteWave(plan, frame, design.frame, stops, std::move(busy));
  for (int team = 0; team < record.teams_size(); ++team) {
    std::map<uint32_t, v1::WaveLeg*> legs;  // By stratum.
    for (const uint32_t index : routes.stops[team]) {
      const WaveDesign::Drawn& stop = stops[index];
      v1::WaveLeg*& leg = legs[stop.stratum];
      if (leg == nullptr) {
        leg = record.mutable_teams(team)->add_legs();
        leg->set_index(frame.psus()[stop.unit].leg->index);
        leg->set_key(Hash({"wave key", seed, plan.teams(team)}).substr(0, kLegKeyBytes));
      }
      AppendStop(frame, stop, orders[team]++, *leg->mutable_psus());
    }
  }
}

}  // namespace

absl::StatusOr<v1::WaveRecord> DeriveWave(const std::vector<TeamState>& teams,
                                          const std::string& seed, bool end) {
  if (teams.front().plan().waves().model() != kWaveModelVersion)
    return MakeError(messages::kNewerWaveModel);
  const WavesSoFar& so_far = teams.front().journal->plan().waves;
  v1::WaveRecord record;
  v1::WaveHead& head = *record.mutable_head();
  head.set_number(so_far.drawn + 1);
  head.set_previous(so_far.last_id);
  head.set_ends_survey(end);
  for (const TeamState& team : teams) {
    const EventStore& events = team.journal->store();
    v1::WaveRecord::Team& own = *record.add_teams();
    for (const auto& [id, branch] : events.branches()) {
      ASSIGN_OR_RETURN(*own.add_heads(), events.IdAt(branch.writer, {id, branch.last}));
    }
  }
  if (!end) DrawAndShare(teams, seed, record);
  head.set_id(WaveId(record));
  return record;
}

std::string WaveId(const v1::WaveRecord& record) {
  std::string id = Hash({"wave", record.head().previous()});
  for (const v1::WaveRecord::Team& team : record.teams()) {
    id = Hash({"team", id});
    for (const v1::WaveLeg& leg : team.legs()) {
      const v1::Leg& psus = leg.psus();
      for (int i = 0; i < psus.drawn_size(); ++i) {
        id = Hash({"stop", id, TextAt(psus.id(), i), LittleEndian(psus.drawn(i).order()),
                   LittleEndian(std::bit_cast<uint64_t>(psus.initial_probability(i)))});
      }
    }
  }
  return id;
}

}  // namespace caravan
