#include "server/maps/territory.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "absl/strings/str_split.h"
#include "server/maps/boundaries.h"
#include "server/maps/outline.h"
#include "server/maps/tiles.h"

namespace caravan {
namespace {

constexpr int kSquareZoom = 12;
constexpr double kSquaresAcross = 1 << kSquareZoom;
constexpr double kMostReachDegrees = 5;

using TileSquares = std::set<std::pair<int, int>>;  // x may lie beyond 180 degrees.

// A later wave may send a team anywhere.
bool IsInTerritory(const v1::Plan& plan, int leg, const std::string& team) {
  return plan.has_waves() || plan.legs(leg).team() == team;
}

int SquareColumn(double longitude) {
  return static_cast<int>(std::floor((longitude / 360 + 0.5) * kSquaresAcross));
}

int SquareRow(double latitude) {
  const double radians = std::clamp(latitude, -85.0, 85.0) * std::numbers::pi / 180;
  return static_cast<int>((1 - std::asinh(std::tan(radians)) / std::numbers::pi) / 2 *
                          kSquaresAcross);
}

absl::Status AddLegSquares(Database& database, int leg, TileSquares& squares) {
  ASSIGN_OR_RETURN(const std::string encoded, database.ReadBlob("plan_parts", "bytes", leg + 1));
  v1::Leg psus;
  if (!psus.ParseFromString(encoded) || psus.x_size() != psus.y_size())
    return Damaged("a leg of the plan cannot be read; go on from a backup");
  ASSIGN_OR_RETURN(const std::string lines, ReadLegBoundaries(database, leg));
  std::vector<absl::string_view> outlines = absl::StrSplit(lines, '\n');
  outlines.resize(psus.x_size());
  for (int psu = 0; psu < psus.x_size(); ++psu) {
    const double reach = std::min(ReachOf(outlines[psu]), kMostReachDegrees);
    const int east = SquareColumn(psus.x(psu) + reach);
    const int north = SquareRow(psus.y(psu) + reach);
    const int south = SquareRow(psus.y(psu) - reach);
    for (int x = SquareColumn(psus.x(psu) - reach); x <= east; ++x) {
      for (int y = north; y <= south; ++y) squares.emplace(x, y);
    }
  }
  return absl::OkStatus();
}

// The tiles that hold the squares, and their eight neighbours.
std::set<uint64_t> TilesAround(const TileSquares& squares, int zoom) {
  TileSquares holders;
  for (const auto& [x, y] : squares)
    holders.emplace(x >> (kSquareZoom - zoom), y >> (kSquareZoom - zoom));
  const int last = (1 << zoom) - 1;
  std::set<uint64_t> ids;
  for (const auto& [x, y] : holders) {
    for (int column = x - 1; column <= x + 1; ++column) {
      for (int row = std::max(y - 1, 0); row <= std::min(y + 1, last); ++row)
        ids.insert(TileId(zoom, column & last, row));
    }
  }
  return ids;
}

}  // namespace

absl::StatusOr<std::string> TerritoryBoundaries(Survey& survey, const std::string& team) {
  std::string lines;
  for (int leg = 0; leg < survey.plan().legs_size(); ++leg) {
    if (!IsInTerritory(survey.plan(), leg, team)) {
      lines.append(survey.plan().legs(leg).psus(), '\n');
      continue;
    }
    ASSIGN_OR_RETURN(const std::string own, ReadLegBoundaries(survey.database(), leg));
    lines += own;
  }
  lines.resize(lines.find_last_not_of('\n') + 1);
  return lines;
}

absl::StatusOr<TileRanges> TerritoryTiles(Survey& survey, const std::string& team, int max_zoom) {
  const v1::Plan& plan = survey.plan();
  TileSquares squares;
  for (int leg = 0; plan.coordinates() == v1::COORDINATES_DEGREES && leg < plan.legs_size();
       ++leg) {
    if (IsInTerritory(plan, leg, team))
      RETURN_IF_ERROR(AddLegSquares(survey.database(), leg, squares));
  }
  TileRanges ranges;
  std::set<uint64_t> ids;
  for (int zoom = 0; zoom <= max_zoom; ++zoom) {
    if (zoom <= kSquareZoom) ids = TilesAround(squares, zoom);
    const int coarse = std::min(zoom, kSquareZoom);
    const uint64_t within = uint64_t{1} << (2 * (zoom - coarse));
    for (const uint64_t id : ids) {
      const uint64_t first = FirstTileId(zoom) + (id - FirstTileId(coarse)) * within;
      if (ranges.empty() || ranges.back().second != first) ranges.emplace_back(first, first);
      ranges.back().second += within;
    }
  }
  return ranges;
}

}  // namespace caravan
