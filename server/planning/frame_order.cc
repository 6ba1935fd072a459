#include "server/planning/frame_order.h"

#include "absl/container/flat_hash_map.h"
#include "engine/roads/quickest_route.h"
#include "engine/sampling/shortest_route.h"
#include "engine/support/status.h"
#include "server/planning/frame_roads.h"
#include "server/planning/messages.h"

namespace caravan {

FrameOrder::FrameOrder(const Frame& frame) {
  absl::flat_hash_map<absl::string_view, size_t> index;
  std::vector<std::vector<size_t>> strata;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (!frame.InTarget(row)) continue;
    const size_t stratum = index.emplace(frame.StratumOf(row), strata.size()).first->second;
    if (stratum == strata.size()) strata.emplace_back();
    strata[stratum].push_back(row);
  }
  for (const std::vector<size_t>& stratum : strata) {
    rows.insert(rows.end(), stratum.begin(), stratum.end());
    stratum_lengths.push_back(static_cast<uint32_t>(stratum.size()));
  }
}

std::vector<double> FrameOrder::Of(const std::vector<double>& column) const {
  std::vector<double> values(column.empty() ? 0 : rows.size());
  for (size_t unit = 0; unit < values.size(); ++unit) values[unit] = column[rows[unit]];
  return values;
}

double FrameOrder::Sum(const std::vector<double>& column) const {
  double sum = 0;
  for (const size_t row : rows) sum += column.empty() ? 0 : column[row];
  return sum;
}

std::vector<Spot> FrameOrder::Spots(const Frame& frame) const {
  std::vector<Spot> spots(frame.x.empty() ? 0 : rows.size());
  for (size_t unit = 0; unit < spots.size(); ++unit) spots[unit] = SpotOfRow(frame, rows[unit]);
  return spots;
}

void FrameOrder::Shorten(const Frame& frame) {
  const std::vector<Spot> spots = Spots(frame);
  const std::vector<size_t> given = rows;
  Spot from = spots[0];
  size_t begin = 0;
  for (const uint32_t length : stratum_lengths) {
    const auto own = std::span(spots).subspan(begin, length);
    std::vector<uint32_t> path = ShortestRoute(own);
    if (SquaredDistance(from, own[path.back()]) < SquaredDistance(from, own[path.front()]))
      std::reverse(path.begin(), path.end());
    for (size_t i = 0; i < length; ++i) rows[begin + i] = given[begin + path[i]];
    from = own[path.back()];
    begin += length;
  }
}

void FrameOrder::Quicken(const Frame& frame, const PlacedRoads& roads) {
  const std::vector<Spot> spots = Spots(frame);
  const std::vector<uint32_t> nodes = roads.Of(rows).nodes;
  const std::vector<size_t> given = rows;
  uint32_t from = 0;
  size_t begin = 0;
  for (const uint32_t length : stratum_lengths) {
    const OnRoads own = {roads.times.get(), std::span(nodes).subspan(begin, length)};
    std::vector<uint32_t> path = QuickestRoute(std::span(spots).subspan(begin, length), own);
    TurnQuickerWay(own, from, path);
    for (size_t i = 0; i < length; ++i) rows[begin + i] = given[begin + path[i]];
    from = own.nodes[path.back()];
    begin += length;
  }
}

absl::Status NeedPositions(const Frame& frame, absl::string_view what) {
  if (frame.coordinates != v1::COORDINATES_NONE) return absl::OkStatus();
  return MakeError(messages::kNeedsPositions, {{"option", what}});
}

}  // namespace caravan
