#include "server/output/people_table.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_join.h"
#include "engine/journal/people/person_fields.h"
#include "engine/support/text.h"
#include "server/designs/designs.h"
#include "server/designs/household_weights.h"
#include "server/output/household_table.h"

namespace caravan {
namespace {

// Where a PSU's people stand. Only those of a "closed" one, which has `weighted`, are in an
// estimate.
struct PsuOfPeople {
  const std::string& team;
  const std::string& stratum;
  const char* state;
  const WeightedPsu* weighted = nullptr;
  const HouseholdWeights* households = nullptr;
};

// Null for someone who is in no estimate. `index` is their place among the PSU's people.
const Alike* AlikeOf(const Recorded& recorded, size_t index, const PsuOfPeople& at) {
  if (at.weighted == nullptr || !recorded.counts()) return nullptr;
  const v1::Person& person = recorded.person;
  const size_t band = AgeBandOf(person);
  const uint32_t household = at.households == nullptr ? 0 : at.households->members[index].household;
  const std::vector<Alike>& all = at.weighted->participants;
  return &*std::find_if(all.begin(), all.end(), [&](const Alike& other) {
    return other.household == household && other.sex == static_cast<size_t>(person.sex()) &&
           other.band == band && other.age.value_or(person.age()) == person.age();
  });
}

Cell WordCell(const char* text) { return std::string(text); }

// The columns that are not entered, in their order.
Cells DerivedCells(const Recorded& recorded, const Alike* alike, const PsuOfPeople& at,
                   const WeightedSample& sample) {
  const v1::Person& person = recorded.person;
  const WeightedPsu* psu = at.weighted;
  const double weight = alike == nullptr ? 0 : alike->weight / psu->probability;
  const double factor =
      alike == nullptr || sample.factors.empty() ? 1 : sample.factors[alike->post_stratum];
  return {at.team,
          at.stratum,
          WordCell(kAgeBands[AgeBandOf(person)]),
          recorded.invited,
          WordCell(kTestNames[recorded.test()]),
          recorded.counts() ? Cell(recorded.finding() == Finding::kPositive) : Cell(),
          recorded.counts() ? Cell(recorded.finding() >= Finding::kPending) : Cell(),
          psu != nullptr && std::isfinite(psu->probability) ? Cell(psu->probability) : Cell(),
          psu != nullptr ? Cell(psu->fraction) : Cell(),
          weight,
          weight * factor,
          absl::StrJoin(person.more_specimens(), " "),
          WordCell(at.state)};
}

Cell FieldCell(const PersonField& field, const v1::Person& person) {
  const Json value = field.ToJson(field.get(person));
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_number()) return value.get<int64_t>();
  return value.is_null() ? Cell() : Cell(value.get<std::string>());
}

// The entered fields and the derived columns. Those that have been released keep their places, and
// any other field of PersonFields() follows.
class PeopleColumns {
 public:
  explicit PeopleColumns(const v1::Plan& plan) {
    for (const PersonField& field : PersonFields()) {
      if (field.number == v1::Person::kHouseholdFieldNumber && !plan.has_households()) continue;
      std::string name = field.key;
      if (name == "id") name = "person";
      if (name == "test") name = "field_test";
      const auto at =
          static_cast<size_t>(std::find(names_.begin(), names_.end(), name) - names_.begin());
      if (at == names_.size()) names_.push_back(name);
      fields_.resize(names_.size());
      fields_[at] = &field;
    }
  }

  const std::vector<std::string>& names() const { return names_; }

  Cells Row(const v1::Person& person, Cells derived) const {
    Cells row;
    row.reserve(fields_.size());
    auto next = derived.begin();
    for (const PersonField* field : fields_)
      row.push_back(field != nullptr ? FieldCell(*field, person) : std::move(*next++));
    return row;
  }

 private:
  std::vector<std::string> names_ = {"team",          "stratum",     "psu",
                                     "person",        "sex",         "age",
                                     "age_band",      "eligible",    "invited",
                                     "took_part",     "screening",   "specimen",
                                     "field_test",    "test",        "confirmed",
                                     "unknown",       "probability", "fraction",
                                     "design_weight", "weight",      "more_specimens",
                                     "psu_state"};
  std::vector<const PersonField*> fields_;  // Null for a derived column.
};

}  // namespace

Sheet PeopleSheet(const std::vector<TeamState>& teams, const WeightedSample& sample,
                  const ReplicateColumns* replicates) {
  const PeopleColumns columns(teams.front().plan());
  Sheet sheet = {
      columns.names(),
      [&teams, &sample, replicates, columns](absl::FunctionRef<void(const Cells&)> emit) {
        auto next = sample.psus.begin();
        for (const TeamState& team : teams) {
          const TeamPlan& plan = team.journal->plan();
          const auto emit_all = [&](const std::string& psu, const std::vector<Recorded>& people,
                                    const char* state, const WeightedPsu* weighted,
                                    const HouseholdWeights* households = nullptr) {
            static const std::string kNoStratum;
            const std::optional<PsuIndex> at = people.empty() ? std::nullopt : plan.Locate(psu);
            const PsuOfPeople where = {team.journal->team(),
                                       at ? plan.StratumOf(at->leg) : kNoStratum, state, weighted,
                                       households};
            for (const Recorded& recorded : people) {
              const Alike* alike =
                  AlikeOf(recorded, static_cast<size_t>(&recorded - people.data()), where);
              Cells row =
                  columns.Row(recorded.person, DerivedCells(recorded, alike, where, sample));
              if (team.plan().has_households()) {
                const double listed = alike == nullptr ? 0
                                                       : alike->weight / weighted->probability *
                                                             households->people /
                                                             plan.legs[at->leg].population(at->psu);
                for (Cell& cell :
                     StageCells(team.plan().households(), team.results.PeopleAt(psu).households,
                                recorded, listed))
                  row.push_back(std::move(cell));
              }
              if (replicates != nullptr) replicates->AppendPerson(recorded, row);
              emit(row);
            }
          };
          const std::vector<double> weights = FamilyOf(team.plan()).StopWeights(teams, team);
          for (size_t i = 0; i < team.results.stops.size(); ++i) {
            const StopResult& stop = team.results.stops[i];
            const bool reached = stop.counts() != nullptr;
            // WeighSurvey() leaves out the stops of an unfinished wave.
            const bool waits = weights[i] == 0 && sample.layout;
            const WeightedPsu* weighted = reached && !waits ? &*next++ : nullptr;
            const bool summed = stop.source == Source::kPeople;
            const char* state = summed ? "closed" : "by_counts";
            if (waits) state = "wave_unfinished";
            emit_all(stop.decision.psu(), team.results.PeopleAt(stop.decision.psu()).people,
                     reached ? state : "unreachable", summed ? weighted : nullptr,
                     HouseholdWeightsAt(team, i).get());
          }
          for (const auto& [psu, listed] : team.results.people) {
            if (!team.journal->route().FindVisit(psu))
              emit_all(psu, listed.people, "open", nullptr);
            emit_all(psu, listed.misfiled, "not_selected", nullptr);
          }
        }
      }};
  if (teams.front().plan().has_households()) {
    for (std::string& name : StageColumns()) sheet.columns.push_back(std::move(name));
  }
  if (replicates == nullptr) return sheet;
  for (std::string& name : replicates->names()) sheet.columns.push_back(std::move(name));
  return sheet;
}

Sheet ResultsSheet(const std::vector<TeamState>& teams) {
  return {{"team", "psu", "person", "specimen", "test_name", "run", "words", "result", "withdrawn",
           "file", "imported"},
          [&teams](absl::FunctionRef<void(const Cells&)> emit) {
            for (const TeamState& team : teams) {
              team.results.ForEachLabEntry(
                  [&](const std::string& psu, const std::string& person, const LabEntry& entry) {
                    const v1::LabResult& result = entry.result;
                    emit({team.journal->team(), psu, person, result.specimen(), result.test_name(),
                          result.run(), result.words(), WordCell(kTestNames[result.test()]),
                          entry.withdrawn, entry.source, UtcText(entry.unix_ms)});
                  });
            }
          }};
}

}  // namespace caravan
