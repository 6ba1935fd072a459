#include "server/planning/frame_roads.h"

#include <algorithm>

#include "engine/roads/join_roads.h"
#include "engine/support/status.h"
#include "server/osm/read_osm.h"
#include "server/planning/frame_order.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

// An extract does not cover a frame if more than a fifth of the PSUs are this far from its roads.
constexpr double kUncoveredKm = 20;

constexpr WarningKind kFarFromRoads = {
    "far_from_roads",
    "no road on the map is within {km} km of {count|PSU}, so a straight line at {speed} km/h "
    "stands for the rest of the way: {units|km}"};
constexpr WarningKind kOnRoadIslands = {
    "on_road_islands",
    "no road or ferry on the map joins {count|PSU} to the main network, so a straight line at "
    "{speed} km/h stands for the crossing: {units}"};

absl::Status CheckRoadsCover(const std::vector<double>& gaps) {
  const auto far = static_cast<size_t>(
      std::count_if(gaps.begin(), gaps.end(), [](double gap) { return gap > kUncoveredKm; }));
  if (5 * far <= gaps.size()) return absl::OkStatus();
  return MakeError(messages::kRoadsMissFrame,
                   {{"count", far}, {"psus", gaps.size()}, {"km", static_cast<int>(kUncoveredKm)}});
}

void WarnOfDetached(const Frame& frame, const std::vector<size_t>& rows, const JoinedPlaces& joined,
                    Warnings& warnings) {
  std::vector<std::pair<double, size_t>> far;
  std::vector<std::string> islanders;
  for (size_t unit = 0; unit < rows.size(); ++unit) {
    if (joined.gaps[unit] > kFarFromRoadKm) far.emplace_back(joined.gaps[unit], rows[unit]);
    if (joined.on_island[unit]) islanders.push_back(frame.id[rows[unit]]);
  }
  std::sort(far.rbegin(), far.rend());
  Json values = {{"count", far.size()},
                 {"km", static_cast<int>(kFarFromRoadKm)},
                 {"speed", static_cast<int>(kOffRoadSpeed)}};
  for (const auto& [gap, row] : far) {
    values["units"].push_back(frame.id[row]);
    values["figures"].push_back(std::round(10 * gap) / 10);
  }
  if (!far.empty()) warnings.push_back({&kFarFromRoads, values});
  if (!islanders.empty()) {
    warnings.push_back(
        {&kOnRoadIslands,
         {{"count", islanders.size()}, {"speed", values["speed"]}, {"units", islanders}}});
  }
}

absl::StatusOr<PlacedRoads> ContractJoined(JoinedPlaces joined) {
  std::optional<Hierarchy> hierarchy = Contract(joined.graph, joined.nodes);
  if (!hierarchy && joined.road_links < joined.graph.links.size()) {
    // Thousands of remote places make a mesh that is too dense to contract.
    joined.graph.links.resize(joined.road_links);
    hierarchy = Contract(joined.graph, joined.nodes);
  }
  if (!hierarchy) return MakeError(messages::kTangledRoads);
  PlacedRoads placed = {std::make_shared<RoadTimes>(*std::move(hierarchy)), joined.nodes, {}};
  for (size_t place = 0; place < placed.nodes.size(); ++place) {
    if (joined.gaps[place] > kFarFromRoadKm || joined.on_island[place])
      placed.detached.push_back(placed.nodes[place]);
  }
  std::sort(placed.detached.begin(), placed.detached.end());
  return placed;
}

absl::Status FillFrameRoads(const Frame& frame, std::string extract, FrameRoads& roads,
                            Warnings& warnings) {
  ASSIGN_OR_RETURN(roads.map, ReadOsmRoads(std::move(extract)));
  const FrameOrder order(frame);
  std::optional<JoinedPlaces> joined = JoinToRoads(roads.map, order.Spots(frame));
  if (!joined) return MakeError(messages::kNoRoadsInExtract);
  RETURN_IF_ERROR(CheckRoadsCover(joined->gaps));
  WarnOfDetached(frame, order.rows, *joined, warnings);
  ASSIGN_OR_RETURN(roads.rows, ContractJoined(*std::move(joined)));
  const std::vector<uint32_t> nodes =
      std::exchange(roads.rows.nodes, std::vector<uint32_t>(frame.size()));
  for (size_t unit = 0; unit < nodes.size(); ++unit)
    roads.rows.nodes[order.rows[unit]] = nodes[unit];
  return absl::OkStatus();
}

}  // namespace

PlacedRoads PlacedRoads::Of(std::span<const size_t> places) const {
  PlacedRoads some = {times, {}, detached};
  for (const size_t place : places) some.nodes.push_back(nodes[place]);
  return some;
}

absl::StatusOr<std::shared_ptr<const FrameRoads>> ReadFrameRoads(const Frame& frame,
                                                                 NamedFile extract,
                                                                 Warnings& warnings) {
  if (!frame.degrees()) return MakeError(messages::kRoadsNeedDegrees);
  auto roads = std::make_shared<FrameRoads>();
  RETURN_IF_ERROR(
      At(extract.name, FillFrameRoads(frame, std::move(extract.bytes), *roads, warnings)));
  return std::shared_ptr<const FrameRoads>(std::move(roads));
}

absl::StatusOr<PlacedRoads> PlaceOnRoads(const FrameRoads& roads, std::span<const Spot> spots) {
  return ContractJoined(*JoinToRoads(roads.map, spots));
}

}  // namespace caravan
