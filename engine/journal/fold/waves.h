// The later waves in a team's journal: how they are cut into events, and which of them count.
#pragma once

#include <vector>

#include "caravan/v1/waves.pb.h"
#include "engine/journal/routes/team_plan.h"

namespace caravan {

std::vector<v1::Event> WaveEvents(const v1::TeamWave& wave);

// Every wave whose pieces have all come, once, and the earliest drawn first.
std::vector<v1::TeamWave> AssembleWaves(const std::vector<v1::WavePiece>& pieces);

// Of those, the ones that count, in order. There is a choice only if a restored server drew a wave
// again before any tablet had brought the first draw back. The first draw then holds, unless more
// waves have been built on the second.
std::vector<const v1::TeamWave*> WavesInForce(const std::vector<v1::TeamWave>& waves);

// `frozen` with a further leg for each of the team's legs in those waves.
absl::StatusOr<TeamPlan> WithWaves(const TeamPlan& frozen, const std::vector<v1::TeamWave>& waves);

}  // namespace caravan
