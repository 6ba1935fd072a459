#include "server/monitor/survey_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "server/maps/boundaries.h"

namespace caravan {
namespace {

PsuState StateOf(const Visit& visit, const StopResult& result) {
  if (result.counts() == nullptr) return PsuState::kUnreachable;
  if (visit.hot) return PsuState::kHot;
  const Reason reason = visit.stop.chance.reason;
  return reason == Reason::kForced || reason == Reason::kNeighbour ? PsuState::kForced
                                                                   : PsuState::kVisited;
}

// Its PSUs are numbered from `first_number` on.
void AddTeam(const TeamState& team, size_t first_number, SurveyMap& map) {
  const Route& route = team.journal->route();

  std::vector<size_t> starts;
  for (const TeamLeg& leg : route.plan().legs)
    starts.push_back(std::exchange(first_number, first_number + leg.size()));
  const auto number = [&](const Stop& stop) -> size_t {
    const TeamLeg& leg = route.plan().legs[stop.leg];
    return leg.wave > 0 ? leg.drawn(stop.psu)->frame_number() : starts[stop.leg] + stop.psu;
  };
  route.ForEachDraw([&](const Draw& draw) { map.states[number(draw.stop)] = PsuState::kSkipped; });
  std::vector<size_t>& path = map.routes.emplace_back();
  for (size_t i = 0; i < route.visits().size(); ++i) {
    const Visit& visit = route.visits()[i];
    map.states[number(visit.stop)] = StateOf(visit, team.results.stops[i]);
    if (!route.has_networks()) path.push_back(number(visit.stop));
    if (!visit.hot) continue;
    for (const uint32_t other : route.NeighboursOf(visit.stop)) {
      map.links.emplace_back(number(visit.stop), starts[visit.stop.leg] + other);
    }
  }
  if (route.any_order()) {
    for (const Stop& stop : route.ToVisit(SIZE_MAX)) map.states[number(stop)] = PsuState::kToVisit;
  } else if (const std::optional<Stop> current = route.current()) {
    const auto first = map.states.begin();
    std::replace(first + static_cast<std::ptrdiff_t>(starts[0]),
                 first + static_cast<std::ptrdiff_t>(number(*current)), PsuState::kAhead,
                 PsuState::kSkipped);
    map.states[number(*current)] = PsuState::kCurrent;
    path.push_back(number(*current));
  }
}

MapGeography AnchorOfPoints(std::span<const double> x, std::span<const double> y, bool degrees) {
  if (x.empty()) return {};
  const auto [south, north] = std::minmax_element(y.begin(), y.end());
  return {degrees, x[0], y[0],
          degrees ? std::cos((*south + *north) / 2 * std::numbers::pi / 180) : 1};
}

// Of every PSU, by its number.
struct PlanPositions {
  explicit PlanPositions(const std::vector<TeamState>& teams)
      : degrees(teams.front().plan().coordinates() == v1::COORDINATES_DEGREES) {
    for (const TeamState& team : teams) {
      for (const TeamLeg& leg : team.journal->frozen_plan()->legs) {
        x.insert(x.end(), leg.psus.x().begin(), leg.psus.x().end());
        y.insert(y.end(), leg.psus.y().begin(), leg.psus.y().end());
      }
    }
  }

  bool degrees;
  std::vector<double> x, y;
};

}  // namespace

std::vector<float> Flatten(std::span<const double> x, std::span<const double> y, bool degrees) {
  std::vector<float> points;
  const double squeeze = AnchorOfPoints(x, y, degrees).squeeze;
  for (size_t i = 0; i < x.size(); ++i) {
    points.push_back(
        static_cast<float>(degrees ? std::remainder(x[i] - x[0], 360) * squeeze : x[i] - x[0]));
    points.push_back(static_cast<float>(y[i] - y[0]));
  }
  return points;
}

SurveyMap MapOf(const std::vector<TeamState>& teams) {
  SurveyMap map;
  for (const v1::LegSummary& leg : teams.front().plan().legs())
    map.states.resize(map.states.size() + leg.psus(), PsuState::kAhead);
  size_t number = 0;
  for (const TeamState& team : teams) {
    AddTeam(team, number, map);
    for (const TeamLeg& leg : team.journal->frozen_plan()->legs) number += leg.size();
  }
  const PlanPositions positions(teams);
  map.points = Flatten(positions.x, positions.y, positions.degrees);
  return map;
}

MapGeography GeographyOfFrame(const Frame& frame) {
  MapGeography geography = AnchorOfPoints(frame.x, frame.y, frame.degrees());
  for (size_t row = 0; row < frame.x.size(); ++row) {
    const bool named = !frame.name.empty() && !frame.name[row].empty();
    geography.names.push_back(named ? frame.name[row] : frame.id[row]);
    if (!frame.shapes.empty())
      geography.outlines += OutlineOfRow(frame, row, {frame.x[row], frame.y[row]}) + '\n';
  }
  return geography;
}

MapGeography AnchorOf(const std::vector<TeamState>& teams) {
  const PlanPositions positions(teams);
  return AnchorOfPoints(positions.x, positions.y, positions.degrees);
}

absl::StatusOr<MapGeography> GeographyOf(const std::vector<TeamState>& teams) {
  MapGeography geography = AnchorOf(teams);
  for (const TeamState& team : teams) {
    for (const TeamLeg& leg : team.journal->frozen_plan()->legs) {
      for (size_t psu = 0; psu < leg.size(); ++psu)
        geography.names.emplace_back(leg.name(psu).empty() ? leg.id(psu) : leg.name(psu));
    }
  }
  ASSIGN_OR_RETURN(geography.outlines,
                   ReadAllBoundaries(teams.front().journal->store().database()));
  return geography;
}

MapSummary SummariseMap(SurveyMap map) {
  std::string states;
  states.reserve(map.states.size());
  for (const PsuState state : map.states)
    states += static_cast<char>('0' + static_cast<int>(state));
  return {std::move(states), std::move(map.routes), std::move(map.links)};
}

}  // namespace caravan
