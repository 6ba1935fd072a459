#include "server/output/tables.h"

#include "engine/support/text.h"
#include "server/analysis/weighting.h"
#include "server/designs/designs.h"
#include "server/designs/household_weights.h"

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

const char* StateName(const StopResult& result) {
  if (result.counts() != nullptr) return "visited";
  const v1::Unreachable::Kind kind = result.decision.event.decision().unreachable().kind();
  if (kind == v1::Unreachable::KIND_REFUSED) return "refused";
  return kind == v1::Unreachable::KIND_NOT_FOUND ? "not_found" : "unreachable";
}

Cells StopRow(const TeamState& team, size_t index, double weight) {
  const TeamPlan& plan = team.journal->plan();
  const Visit& visit = team.journal->route().visits()[index];
  const StopResult& result = team.results.stops[index];
  const TeamLeg& leg = plan.legs[visit.stop.leg];
  const size_t psu = visit.stop.psu;
  const std::optional<WeightedPsu> weighted = WeighStop(team, index, {});
  const v1::Event& event = result.decision.event;
  const v1::Decision& decision = event.decision();
  Cells cells = {team.journal->team(), std::string(leg.id(psu)), std::string(StateName(result))};
  AppendCounts(cells, result.counts());
  Append(
      cells,
      {weight, result.why(), UtcText(event.unix_ms()), int64_t{event.utc_offset_minutes()},
       std::string(leg.name(psu)), plan.StratumOf(visit.stop.leg), int64_t{leg.index + 1},
       leg.population(psu), leg.initial()[psu], visit.stop.chance.probability,
       std::string(ReasonName(visit.stop.chance.reason)),
       decision.has_close() ? Cell(static_cast<int64_t>(decision.close().trigger())) : Cell(),
       visit.hot, static_cast<int64_t>(result.corrections),
       weighted ? Cell(TotalOf(*weighted).cases) : Cell(), std::string(SourceName(result.source)),
       decision.has_close() ? Cell(static_cast<int64_t>(decision.close().counts().positive()))
                            : Cell()});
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

Sheet FrameSheet(const Frame& frame, size_t most_rows) {
  Sheet sheet;
  for (const auto& [part, column] : frame.columns) sheet.columns.push_back(part);
  sheet.for_each_row = [&frame, most_rows](Emit emit) {
    const bool degrees = frame.degrees();
    for (size_t row = 0; row < std::min(frame.size(), most_rows); ++row) {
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
      add(frame.district);
      add(frame.known_cases);
      add(frame.ruled_out);
      add(frame.threshold);
      emit(cells);
    }
  };
  return sheet;
}

Sheet DrawsSheet(const std::vector<TeamState>& teams) {
  return {
      {"team", "psu", "initial_probability", "probability", "selected", "reason"},
      [&teams](Emit emit) {
        for (const TeamState& team : teams) {
          team.journal->route().ForEachDraw([&](const Draw& draw) {
            const TeamLeg& leg = team.journal->plan().legs[draw.stop.leg];
            emit({team.journal->team(), std::string(leg.id(draw.stop.psu)),
                  leg.initial()[draw.stop.psu], draw.stop.chance.probability,
                  draw.visit || draw.waiting, std::string(ReasonName(draw.stop.chance.reason))});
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
                   "cases",
                   "source",
                   "positive_at_close",
                   "gps_lat",
                   "gps_lon"};
  AppendCoordinateNames(teams.front().journal->plan().plan->coordinates(), sheet.columns);
  const DesignFamily& family = FamilyOf(teams.front().plan());
  for (std::string& name : family.FurtherStopColumns(teams.front()).names)
    sheet.columns.push_back(std::move(name));
  if (teams.front().plan().has_households()) sheet.columns.emplace_back("estimated_eligible");
  sheet.for_each_row = [&teams, &family, width = sheet.columns.size()](Emit emit) {
    for (const TeamState& team : teams) {
      const std::vector<double> weights = family.StopWeights(teams, team);
      const std::vector<Cells> further = family.FurtherStopColumns(team).rows;
      for (size_t i = 0; i < weights.size(); ++i) {
        Cells row = StopRow(team, i, weights[i]);
        if (!further.empty()) row.insert(row.end(), further[i].begin(), further[i].end());
        if (const auto households = HouseholdWeightsAt(team, i))
          row.emplace_back(households->people);
        row.resize(width);
        emit(row);
      }
    }
    for (const TeamState& team : teams) {
      for (const Uncounted& item : team.results.uncounted) {
        if (item.fate == Fate::kWeightZero && !item.record.event.has_person() &&
            !item.record.event.has_household() && !item.record.event.has_answers())
          emit(WeightZeroRow(team, item, width));
      }
    }
  };
  return sheet;
}

}  // namespace caravan
