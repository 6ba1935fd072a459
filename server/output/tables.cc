#include "server/output/tables.h"

#include "engine/support/text.h"

namespace caravan {
namespace {

using Emit = absl::FunctionRef<void(const Cells&)>;

void Append(Cells& cells, std::initializer_list<Cell> more) { cells.insert(cells.end(), more); }

void AppendCounts(Cells& cells, const v1::Counts* counts) {
  if (counts == nullptr) return Append(cells, {{}, {}, {}, {}});
  const auto count = [](uint64_t value) { return Cell(static_cast<int64_t>(value)); };
  Append(cells, {counts->has_eligible() ? count(counts->eligible()) : Cell(),
                 count(counts->examined()), count(counts->positive()), count(counts->pending())});
}

Cells StopRow(const TeamState& team, size_t index) {
  const TeamPlan& plan = team.journal->plan();
  const Visit& visit = team.journal->route().visits()[index];
  const StopResult& result = team.results.stops[index];
  const TeamLeg& leg = plan.legs[visit.stop.leg];
  const size_t psu = visit.stop.psu;
  const v1::Event& event = result.decision.event;
  const v1::Decision& decision = event.decision();
  Cells cells = {team.journal->team(), std::string(leg.id(psu)),
                 std::string(result.counts() == nullptr ? "unreachable" : "visited")};
  AppendCounts(cells, result.counts());
  Append(cells,
         {1 / visit.stop.chance.probability, result.why(), UtcText(event.unix_ms()),
          int64_t{event.utc_offset_minutes()}, std::string(leg.name(psu)),
          plan.plan->legs(static_cast<int>(leg.index)).stratum(), int64_t{leg.index + 1},
          leg.population(psu), leg.initial()[psu], visit.stop.chance.probability,
          std::string(ReasonName(visit.stop.chance.reason)),
          decision.has_close() ? Cell(static_cast<int64_t>(decision.close().trigger())) : Cell(),
          visit.hot, static_cast<int64_t>(result.corrections)});
  if (decision.has_position()) {
    Append(cells, {decision.position().latitude(), decision.position().longitude()});
  } else {
    Append(cells, {{}, {}});
  }
  if (plan.plan->coordinates() == v1::COORDINATES_DEGREES) Append(cells, {leg.y(psu), leg.x(psu)});
  if (plan.plan->coordinates() == v1::COORDINATES_PLANAR) Append(cells, {leg.x(psu), leg.y(psu)});
  return cells;
}

Cells WeightZeroRow(const TeamState& team, const Uncounted& item, size_t width) {
  const v1::Event& event = item.record.event;
  Cells cells = {team.journal->team(), item.record.psu(), std::string("weight_zero")};
  AppendCounts(cells, item.record.counts());
  Append(cells, {0.0, item.ruling, UtcText(event.unix_ms()), int64_t{event.utc_offset_minutes()}});
  cells.resize(width);
  return cells;
}

void AppendCoordinateNames(v1::Coordinates coordinates, std::vector<std::string>& columns) {
  if (coordinates == v1::COORDINATES_DEGREES) columns.insert(columns.end(), {"lat", "lon"});
  if (coordinates == v1::COORDINATES_PLANAR) columns.insert(columns.end(), {"x", "y"});
}

}  // namespace

Sheet FrameSheet(const Frame& frame) {
  Sheet sheet;
  for (const auto& [part, column] : frame.columns) sheet.columns.push_back(part);
  sheet.for_each_row = [&frame](Emit emit) {
    const bool degrees = frame.coordinates == v1::COORDINATES_DEGREES;
    for (size_t row = 0; row < frame.size(); ++row) {
      Cells cells;
      const auto add = [&](const auto& column) {
        if (!column.empty()) cells.emplace_back(column[row]);
      };
      add(frame.id);
      add(frame.name);
      add(frame.population);
      add(degrees ? frame.y : frame.x);
      add(degrees ? frame.x : frame.y);
      add(frame.stratum);
      add(frame.known_cases);
      add(frame.threshold);
      emit(cells);
    }
  };
  return sheet;
}

Sheet DrawsSheet(const std::vector<TeamState>& teams) {
  return {{"team", "psu", "initial_probability", "probability", "selected", "reason"},
          [&teams](Emit emit) {
            for (const TeamState& team : teams) {
              team.journal->route().ForEachDraw([&](const Draw& draw, const SequentialWalk&) {
                const TeamLeg& leg = team.journal->plan().legs[draw.stop.leg];
                emit({team.journal->team(), std::string(leg.id(draw.stop.psu)),
                      leg.initial()[draw.stop.psu], draw.stop.chance.probability,
                      draw.visit.has_value(), std::string(ReasonName(draw.stop.chance.reason))});
              });
            }
          }};
}

Sheet PsusSheet(const std::vector<TeamState>& teams) {
  Sheet sheet;
  sheet.columns = {"team",
                   "psu",
                   "state",
                   "eligible",
                   "examined",
                   "positive",
                   "pending",
                   "weight",
                   "note",
                   "time",
                   "utc_offset_minutes",
                   "name",
                   "stratum",
                   "leg",
                   "population",
                   "initial_probability",
                   "probability",
                   "reason",
                   "trigger",
                   "hot",
                   "corrections",
                   "gps_lat",
                   "gps_lon"};
  AppendCoordinateNames(teams.front().journal->plan().plan->coordinates(), sheet.columns);
  sheet.for_each_row = [&teams, width = sheet.columns.size()](Emit emit) {
    for (const TeamState& team : teams) {
      for (size_t i = 0; i < team.results.stops.size(); ++i) emit(StopRow(team, i));
    }
    for (const TeamState& team : teams) {
      for (const Uncounted& item : team.results.uncounted) {
        if (item.fate == Fate::kWeightZero) emit(WeightZeroRow(team, item, width));
      }
    }
  };
  return sheet;
}

}  // namespace caravan
