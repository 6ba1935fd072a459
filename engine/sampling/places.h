// Positions in a space where a straight line ranks distances as the ground does.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace caravan {

// On a plane, x, y and 0. On the Earth, kilometres from its centre along three axes.
using Spot = std::array<double, 3>;

inline double SquaredDistance(const Spot& a, const Spot& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
         (a[2] - b[2]) * (a[2] - b[2]);
}

// A series of our own, since libm's last bit differs between machines and could change a draw.
double SineOfDegrees(double degrees);

// With `degrees`, x and y are the longitude and the latitude.
Spot SpotAt(double x, double y, bool degrees);

// Over the ground: in kilometres with `degrees`, and else in the plane's own units.
double GroundDistance(const Spot& a, const Spot& b, bool degrees);

// From each of `stops` to the next.
double PathLength(std::span<const Spot> spots, std::span<const uint32_t> stops, bool degrees);

}  // namespace caravan
