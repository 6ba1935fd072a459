// Getting each wave into every team's journal.
#pragma once

#include <vector>

#include "caravan/v1/waves.pb.h"
#include "server/store/survey.h"

namespace caravan {

// Writes its part of the wave into the journal of each team that lacks it. Call it inside a write.
absl::Status DeliverWave(Survey& survey, const v1::WaveRecord& record);

// After a restore, a tablet may bring back a wave that the other teams' journals have lost. This
// delivers every wave that `journal` holds, and does nothing for another design.
absl::Status DeliverReturnedWaves(Survey& survey, const TeamJournal& journal);

absl::StatusOr<v1::WaveRecord> UnsealWave(const Survey& survey, const v1::TeamWave& wave);

}  // namespace caravan
