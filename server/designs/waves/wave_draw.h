// A later wave, as a function of the seed and of the teams' journals alone.
#pragma once

#include <string>
#include <vector>

#include "caravan/v1/waves.pb.h"
#include "server/store/team_state.h"

namespace caravan {

// The wave after those that the teams hold, shared among them; or with `end`, the word that none
// will come. It has no time yet. Requires that a wave is still expected.
absl::StatusOr<v1::WaveRecord> DeriveWave(const std::vector<TeamState>& teams,
                                          const std::string& seed, bool end);

// A hash of each team's stops, in order and with their probabilities, and of the wave before.
std::string WaveId(const v1::WaveRecord& record);

}  // namespace caravan
