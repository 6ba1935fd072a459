#pragma once

#include <cstddef>
#include <string>

namespace caravan {

constexpr double kBlockDegrees = 0.008;

struct MadeUpExtract {
  std::string pbf;
  size_t segments = 0;
};

// A bent grid of `side` junctions each way, from latitude and longitude 0. Every 8th road is
// tertiary, every 32nd primary and every 128th a trunk road. Of the others a fifth are missing and
// a twentieth are one-way. A block's side has four segments.
MadeUpExtract MakeExtract(int side);

}  // namespace caravan
