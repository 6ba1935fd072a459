// Who was eligible, who was invited and who took part, by sex, age and stratum.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "server/store/survey.h"

namespace caravan {

struct TurnoutRow {
  std::string by, group;  // As in a GroupRow.
  double eligible = 0, invited = 0, took_part = 0;
};

struct PyramidSide {
  double eligible = 0, took_part = 0;
  std::optional<double> census_share;  // Of the census's people in all the pyramid's bars.
};

struct PyramidBand {
  std::string ages;
  std::array<PyramidSide, 2> sides;  // Female and male.
};

struct Turnout {
  // The first is everyone. None if no PSU says how many were invited.
  std::vector<TurnoutRow> rows;
  // Youngest first, without those of unknown age or sex. Where there is a census by sex and age,
  // the bands are the census's.
  std::vector<PyramidBand> pyramid;
};

// Over the stops of the funnel. Where only counts were kept and no sample is drawn inside a PSU,
// the stops that give their number of eligible people, by stratum.
Turnout CountTurnout(const std::vector<TeamState>& teams, const v1::Analysis& choices);

}  // namespace caravan
