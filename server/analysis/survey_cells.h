// From the teams' stops to the cells of people that the engine analyses.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/estimation/survey_sample.h"
#include "server/analysis/groupings.h"
#include "server/intake/population_table.h"
#include "server/store/survey.h"

namespace caravan {

struct SurveyCells {
  struct Traits {
    // One for each grouping. Shared, so that a team's kept cells are cheap to copy.
    std::shared_ptr<const std::vector<GroupValue>> groups;
    std::optional<AgeRange> ages;  // From its youngest to its oldest.
  };

  SurveySample sample;
  std::vector<std::string> strata, psus;  // Their names and ids.
  std::vector<Grouping> groupings;
  std::vector<Traits> traits;                 // One for each cell.
  std::map<const Recorded*, size_t> cell_of;  // Only with `one_each`.
  // Missing results in PSUs whose counts do not say how many people needed a test.
  double missing_among_examined = 0;
};

// `design` is the family's sample, with no cells yet. `census` may be null. With `one_each`, each
// person who was recorded has a cell of their own.
SurveyCells GatherCells(const std::vector<TeamState>& teams, SurveySample design,
                        const v1::Analysis& choices, const PopulationTable* census, bool one_each);

}  // namespace caravan
