// A survey in waves, each drawn once all results of the earlier ones are in.
#pragma once

#include <memory>

#include "engine/model/wave_design.h"
#include "engine/simulation/trial.h"

namespace caravan {

// Its estimators are kWaveEstimators. The first wave must have a stop for each team.
std::unique_ptr<Trial> WaveTrial(Terrain terrain, WaveDesign design);

}  // namespace caravan
