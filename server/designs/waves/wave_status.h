// How far a survey in waves has come, and what the next wave would be drawn from.
#pragma once

#include <optional>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/team_state.h"

namespace caravan {

struct WaveStatus {
  std::vector<uint32_t> sizes;   // Of every planned wave.
  uint32_t drawn = 0;            // How many of them.
  std::optional<uint32_t> next;  // Its number, unless none is to come.
  bool by_screening = false;
  // The stops so far.
  uint64_t results = 0;   // Known well enough for the model.
  uint64_t to_visit = 0;  // Or visited, and not heard of yet.
  uint64_t pending = 0;   // Closed, with too many of their results still out.
  uint64_t unreachable = 0;
  bool started = false;  // A stop of the latest wave has ended.
  CARAVAN_JSON_FIELDS(WaveStatus, sizes, drawn, next, by_screening, results, to_visit, pending,
                      unreachable, started)
};
// All of these require a plan in waves.
WaveStatus StatusOfWaves(const std::vector<TeamState>& teams);

// How many of the first waves have no open stop.
uint32_t FinishedWaves(const std::vector<TeamState>& teams);

void WarnOfWavesDrawnTwice(const std::vector<TeamState>& teams, Warnings& warnings);

}  // namespace caravan
