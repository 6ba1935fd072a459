#include "engine/sampling/shortest_route.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/sampling/route_moves.h"

namespace caravan {
namespace {

// How far along Hilbert's curve through a square of 2^31 cells a side.
uint64_t AlongCurve(uint32_t x, uint32_t y) {
  uint64_t along = 0;
  for (int bit = 30; bit >= 0; --bit) {
    const uint32_t right = (x >> bit) & 1;
    const uint32_t up = (y >> bit) & 1;
    along = along << 2 | ((3 * right) ^ up);
    if (up == 1) continue;
    std::swap(x, y);
    x ^= -right;
    y ^= -right;
  }
  return along;
}

// Along that curve, in the plane of the two widest axes.
std::vector<uint32_t> CurveOrder(std::span<const Spot> spots) {
  std::array<std::tuple<double, double, size_t>, 3> axes;  // Its extent, its least value, itself.
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] =
        std::minmax_element(spots.begin(), spots.end(),
                            [&](const Spot& a, const Spot& b) { return a[axis] < b[axis]; });
    axes[axis] = {(*high)[axis] - (*low)[axis], (*low)[axis], axis};
  }
  std::sort(axes.rbegin(), axes.rend());
  const double side = std::max(std::get<0>(axes[0]), 1e-300);
  const auto cell = [&](const Spot& spot, size_t rank) {
    const auto [extent, low, axis] = axes[rank];
    return static_cast<uint32_t>((spot[axis] - low) / side * (0x1p31 - 1));
  };
  std::vector<std::pair<uint64_t, uint32_t>> keys(spots.size());
  for (uint32_t i = 0; i < spots.size(); ++i)
    keys[i] = {AlongCurve(cell(spots[i], 0), cell(spots[i], 1)), i};
  std::sort(keys.begin(), keys.end(), [&](const auto& a, const auto& b) {
    return std::tie(a.first, spots[a.second], a.second) <
           std::tie(b.first, spots[b.second], b.second);
  });
  std::vector<uint32_t> order(spots.size());
  for (size_t i = 0; i < order.size(); ++i) order[i] = keys[i].second;
  return order;
}

}  // namespace

std::vector<uint32_t> ShortestRoute(std::span<const Spot> spots) {
  std::vector<uint32_t> given(spots.size());
  std::iota(given.begin(), given.end(), 0);
  if (spots.size() < 3) return given;

  const std::vector<uint32_t> curve = CurveOrder(spots);
  std::vector<Spot> distinct;
  std::vector<uint32_t> starts;  // Where on the curve the places of each distinct spot begin.
  for (uint32_t i = 0; i < curve.size(); ++i) {
    if (i > 0 && spots[curve[i]] == distinct.back()) continue;
    distinct.push_back(spots[curve[i]]);
    starts.push_back(i);
  }
  starts.push_back(static_cast<uint32_t>(curve.size()));
  std::vector<uint32_t> route;
  for (const uint32_t spot : ImproveRoute(distinct))
    route.insert(route.end(), curve.begin() + starts[spot], curve.begin() + starts[spot + 1]);
  const bool shorter =
      PathLength(spots, route, false) < PathLength(spots, given, false) * (1 - 1e-12);
  return shorter ? route : given;
}

}  // namespace caravan
