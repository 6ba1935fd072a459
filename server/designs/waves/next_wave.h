// The coordinator's act of drawing the next wave. There is no preview, and no way to undo it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/designs/waves/wave_status.h"
#include "server/store/survey.h"

namespace caravan {

absl::StatusOr<WaveStatus> CheckWaves(Survey& survey);

struct WaveRequest {
  // The wave that the coordinator means, so that a second click cannot draw the one after it.
  std::optional<uint32_t> number;
  bool anyway = false;  // Even though nothing of the latest wave has come back.
  bool end = false;     // In place of drawing it, end the survey with the waves so far.
};

struct TeamStops {
  std::string team;
  std::vector<std::string> psus;  // In the order of its route.
  CARAVAN_JSON_FIELDS(TeamStops, team, psus)
};

struct DrawnWave {
  uint32_t wave = 0;  // After an early end, the last that was drawn.
  uint64_t psus = 0;
  bool last = false;
  std::vector<TeamStops> teams;
  WaveStatus before;
  CARAVAN_JSON_FIELDS(DrawnWave, wave, psus, last, teams, before)
};

absl::StatusOr<DrawnWave> DrawNextWave(Survey& survey, absl::string_view actor,
                                       const WaveRequest& request);

}  // namespace caravan
