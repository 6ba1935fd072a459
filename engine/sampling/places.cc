#include "engine/sampling/places.h"

#include <algorithm>
#include <cmath>

namespace caravan {
namespace {

constexpr double kEarthKilometres = 6'371;

}  // namespace

double SineOfDegrees(double degrees) {
  degrees -= 360 * std::round(degrees / 360);
  if (degrees > 90) degrees = 180 - degrees;
  if (degrees < -90) degrees = -180 - degrees;
  const double x = degrees * 0.017453292519943295;
  double series = 1;
  for (int k = 22; k > 0; k -= 2) series = 1 - series * x * x / (k * (k + 1));
  return x * series;
}

Spot SpotAt(double x, double y, bool degrees) {
  if (!degrees) return {x, y, 0};
  const double across = kEarthKilometres * SineOfDegrees(90 - y);
  return {across * SineOfDegrees(90 - x), across * SineOfDegrees(x),
          kEarthKilometres * SineOfDegrees(y)};
}

double GroundDistance(const Spot& a, const Spot& b, bool degrees) {
  const double chord = std::sqrt(SquaredDistance(a, b));
  if (!degrees) return chord;
  return 2 * kEarthKilometres * std::asin(std::min(1.0, chord / (2 * kEarthKilometres)));
}

double PathLength(std::span<const Spot> spots, std::span<const uint32_t> stops, bool degrees) {
  double length = 0;
  for (size_t i = 1; i < stops.size(); ++i)
    length += GroundDistance(spots[stops[i - 1]], spots[stops[i]], degrees);
  return length;
}

}  // namespace caravan
