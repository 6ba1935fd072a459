#include "server/output/household_table.h"

#include "server/designs/household_weights.h"

namespace caravan {
namespace {

Cells HouseholdCells(const HouseholdProgress& one, uint32_t segment) {
  const v1::Household& household = one.listed->household;
  const auto placed = [&](double value) { return household.has_position() ? Cell(value) : Cell(); };
  return {household.id(),
          int64_t{segment},
          placed(household.position().latitude()),
          placed(household.position().longitude()),
          placed(household.position().accuracy_m()),
          std::string(kHouseholdStateNames[static_cast<size_t>(one.state)]),
          std::string(kOutcomeNames[household.outcome()]),
          int64_t{household.visits()},
          static_cast<int64_t>(one.members.size()),
          int64_t{one.eligible},
          int64_t{one.invited},
          int64_t{one.took_part},
          IsAccountedFor(one),
          one.chance ? Cell(one.chance->within_segment) : Cell()};
}

void EmitHouseholds(const TeamState& team, const std::string& id, const PsuPeople& psu,
                    absl::FunctionRef<void(const Cells&)> emit) {
  constexpr size_t kOwnCells = 14;
  const PsuHouseholds& households = psu.households;
  const v1::HouseholdPlan& plan = team.plan().households();
  const TeamPlan& legs = team.journal->plan();
  const HouseholdStages stages = WeighHouseholds(plan, psu).stages;
  const auto add = [&](Cells row, uint32_t segment) {
    row.insert(row.begin(), {team.journal->team(), legs.StratumOf(legs.Locate(id)->leg), id});
    const auto drawn = households.drawn_segments.find(segment);
    const bool sized = segment > 0 && segment <= households.segment_sizes.size();
    row.push_back(sized ? Cell(int64_t{households.segment_sizes[segment - 1]}) : Cell());
    if (drawn == households.drawn_segments.end()) {
      row.resize(row.size() + 2);
    } else {
      const auto at = static_cast<size_t>(std::distance(households.drawn_segments.begin(), drawn));
      row.insert(row.end(), {drawn->second, stages.segments[at].fraction});
    }
    emit(row);
  };
  for (const HouseholdProgress& one : ProgressOfHouseholds(plan, psu)) {
    const uint32_t segment =
        one.chance ? one.chance->segment : households.SegmentOf(one.listed->household);
    add(HouseholdCells(one, segment), segment);
  }
  for (const auto& [segment, probability] : households.drawn_segments) {
    if (households.ListedIn(segment) > 0) continue;
    Cells row(kOwnCells);
    row[1] = int64_t{segment};
    add(row, segment);
  }
}

}  // namespace

Sheet HouseholdsSheet(const std::vector<TeamState>& teams) {
  return {{"team",
           "stratum",
           "psu",
           "household",
           "segment",
           "lat",
           "lon",
           "accuracy_m",
           "household_state",
           "outcome",
           "visits",
           "members",
           "members_eligible",
           "members_invited",
           "members_examined",
           "accounted_for",
           "household_probability",
           "segment_size",
           "segment_probability",
           "segment_fraction"},
          [&teams](absl::FunctionRef<void(const Cells&)> emit) {
            for (const TeamState& team : teams) {
              for (const auto& [id, psu] : team.results.people) {
                if (psu.households.cut() || !psu.households.list.empty())
                  EmitHouseholds(team, id, psu, emit);
              }
            }
          }};
}

std::vector<std::string> StageColumns() {
  return {"segment", "segment_probability", "household_probability", "member_probability",
          "listed_weight"};
}

Cells StageCells(const v1::HouseholdPlan& plan, const PsuHouseholds& households,
                 const Recorded& recorded, double listed_weight) {
  if (!recorded.invited) return {{}, {}, {}, {}, 0.0};
  const HouseholdChance chance =
      *households.ChanceOf(plan, households.Find(recorded.person.household())->household);
  return {int64_t{chance.segment}, chance.of_segment, chance.within_segment,
          households.MemberChance(plan, recorded.person), listed_weight};
}

}  // namespace caravan
