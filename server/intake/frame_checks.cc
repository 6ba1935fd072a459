#include "server/intake/frame_checks.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/sampling/shape_map.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"

namespace caravan {
namespace {

// The condition that would keep the last row's level, which is usually the finest.
std::string LevelHint(const Table& table) {
  for (size_t column = 0; column < table.header.size(); ++column) {
    if (absl::StrContains(absl::AsciiStrToLower(table.header[column]), "level"))
      return absl::StrCat(table.header[column], "=", table.cell(table.rows() - 1, column));
  }
  return "COLUMN=VALUE";
}

// The middle half of some degrees.
struct Middle {
  explicit Middle(std::vector<double> values) {
    for (const auto& [quartile, quarters] : {std::pair(&low, 1), {&high, 3}}) {
      const auto at = values.begin() + std::ssize(values) * quarters / 4;
      std::nth_element(values.begin(), at, values.end());
      *quartile = *at;
    }
  }
  bool Within(double value, double widths) const {
    return std::fabs(value - (low + high) / 2) <= widths * (high - low + 0.5);
  }

  double low = 0;
  double high = 0;
};

void DoubtPlanar(const Table& table, const Frame& frame, Problems& doubts) {
  const auto within = [](const std::vector<double>& values, double bound) {
    return std::all_of(values.begin(), values.end(),
                       [&](double value) { return std::fabs(value) <= bound; });
  };
  const auto whole = [](const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(),
                       [](double value) { return value == std::floor(value); });
  };
  if (within(frame.x, 180) && within(frame.y, 180)) {
    // A grid's cells and the unit square are planar.
    if ((within(frame.x, 90) || within(frame.y, 90)) && !(whole(frame.x) && whole(frame.y)) &&
        !(within(frame.x, 1) && within(frame.y, 1))) {
      doubts.Add(Warning{&messages::kPlanarLikeDegrees});
    }
    return;
  }
  if (frame.size() < 5) return;
  const Middle xs(frame.x);
  const Middle ys(frame.y);
  for (size_t row = 0; row < frame.size(); ++row) {
    if (frame.x[row] == 0 && frame.y[row] == 0 && !(xs.Within(0, 20) && ys.Within(0, 20))) {
      doubts.Add({&messages::kOriginFarAway}, table.PlaceOf(row), frame.id[row]);
    }
  }
}

}  // namespace

void TakeShapes(const Table& table, const FrameColumns& columns, Frame& frame, Problems& problems) {
  const Table* map = MapIn(table);
  if (map == nullptr || map->shapes.empty()) return;
  std::vector<Shape> shapes;
  std::vector<size_t> rows;
  // PSUs with positions of their own may each carry the polygon of the area that they lie in.
  const bool own_positions = columns.y != (map == &table ? 0 : table.own_columns());
  std::set<std::tuple<Vertex, Vertex, Vertex>> seen;
  Problems shared;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Shape& shape = map->shapes[map->data_rows[map == &table ? row : table.joined_rows[row]]];
    if (shape.empty() || !(AreaOf(shape) > 0)) continue;
    if (own_positions &&
        !seen.emplace(BoxOf(shape).low, BoxOf(shape).high, CentroidOf(shape)).second) {
      shared.Add({&messages::kSharedPolygon}, table.PlaceOf(row), frame.id[row]);
      continue;
    }
    shapes.push_back(shape);
    rows.push_back(row);
  }
  if (shapes.empty()) return;
  shared.AppendTo(frame.warnings);
  const ShapeMap areas(shapes);
  const Warning overlap = {&messages::kAreasOverlap, {{"condition", LevelHint(table)}}};
  for (uint32_t row = 0; row < shapes.size(); ++row) {
    areas.ForEachAt(InnerPointOf(shapes[row]), [&](uint32_t other) {
      if (other != row)
        problems.Add(overlap, table.PlaceOf(rows[row]),
                     Warning{&messages::kOneWithOther,
                             {{"one", frame.id[rows[row]]}, {"other", frame.id[rows[other]]}}});
      return other == row;
    });
  }
  if (shapes.size() == frame.size()) frame.shapes = std::move(shapes);
}

void DoubtPositions(const Table& table, const Frame& frame, Problems& doubts) {
  if (frame.coordinates == v1::COORDINATES_PLANAR) DoubtPlanar(table, frame, doubts);
  if (!frame.degrees() || frame.size() < 5) return;
  const Middle lon(frame.x);
  const Middle lat(frame.y);
  for (size_t row = 0; row < frame.size(); ++row) {
    const double x = frame.x[row];
    const double y = frame.y[row];
    if ((lon.Within(x, 4) && lat.Within(y, 4)) || !lon.Within(y, 2) || !lat.Within(x, 2)) continue;
    doubts.Add({&messages::kPositionFarAway}, table.PlaceOf(row),
               absl::StrCat(frame.id[row], ": ", y, ", ", x));
  }
}

void DoubtThousands(const Table& table, size_t column, const Frame& frame, Problems& doubts) {
  std::optional<size_t> first;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (frame.population[row] == std::floor(frame.population[row])) continue;
    const absl::string_view text = table.cell(row, column);
    if (table.typed(row, column) || !ParseNumber(text, '.') || !ParseNumber(text, ',')) return;
    first = first.value_or(row);
  }
  if (!first) return;
  doubts.Add({&messages::kThreeDecimals}, table.PlaceOf(*first, column),
             table.cell(*first, column));
}

}  // namespace caravan
