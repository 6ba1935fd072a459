// Waves, in words.
#pragma once

#include <string>

#include "server/designs/waves/next_wave.h"

namespace caravan {

std::string WaveStatusText(const WaveStatus& status);
std::string DrawnWaveText(const DrawnWave& drawn);

}  // namespace caravan
