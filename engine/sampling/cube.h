// Balanced samples: those whose weighted totals of some variables match the frame's.
#pragma once

#include <span>
#include <vector>

#include "engine/sampling/places.h"
#include "engine/sampling/uniforms.h"

namespace caravan {

constexpr size_t kMaxBalanced = 30;

// Both take probabilities with a whole sum, keep them exactly, and return that many units in no
// particular order. `balance` holds each unit's variables in turn, up to kMaxBalanced of them. The
// probability is always balanced on too, and exactly. Landing gives up the last variable first.

// The cube method (Deville and Tillé 2004), with the fast flight of Chauvet and Tillé 2006.
std::vector<uint32_t> DrawCube(std::span<const double> probabilities,
                               std::span<const double> balance, Uniforms uniforms);

// The local cube (Grafström and Tillé 2013): each step is taken among neighbours.
std::vector<uint32_t> DrawLocalCube(std::span<const double> probabilities,
                                    std::span<const double> balance, std::span<const Spot> spots,
                                    Uniforms uniforms);

}  // namespace caravan
