#include "server/intake/frame_checks.h"

#include <cmath>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/sampling/shape_map.h"
#include "server/intake/find_table.h"
#include "server/intake/frame_columns.h"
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

}  // namespace

void TakeShapes(const Table& table, Frame& frame, Problems& problems) {
  const Table* map = MapIn(table);
  if (map == nullptr || map->shapes.empty()) return;
  std::vector<Shape> shapes;
  std::vector<size_t> rows;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Shape& shape = map->shapes[map->data_rows[map == &table ? row : table.joined_rows[row]]];
    if (shape.empty() || !(AreaOf(shape) > 0)) continue;
    shapes.push_back(shape);
    rows.push_back(row);
  }
  if (shapes.empty()) return;
  const ShapeMap areas(shapes);
  const std::string overlap =
      "areas lie over one another, as when a file holds nested levels, so people would be counted "
      "twice; keep one level, as with --where " +
      LevelHint(table);
  for (uint32_t row = 0; row < shapes.size(); ++row) {
    areas.ForEachAt(InnerPointOf(shapes[row]), [&](uint32_t other) {
      if (other != row)
        problems.Add(overlap, table.PlaceOf(rows[row]),
                     frame.id[rows[row]] + " with " + frame.id[rows[other]]);
      return other == row;
    });
  }
  if (shapes.size() == frame.size()) frame.shapes = std::move(shapes);
}

void DoubtFrame(const Table& table, const Frame& frame, Problems& doubts) {
  const double people = std::accumulate(frame.population.begin(), frame.population.end(), 0.0);
  for (size_t row = 0; row < frame.size(); ++row) {
    if (MentionsTotal(frame.id[row]) || (!frame.name.empty() && MentionsTotal(frame.name[row])) ||
        (frame.size() > 4 && people > 0 &&
         std::fabs(2 * frame.population[row] / people - 1) < 1e-9)) {
      doubts.Add(
          "a row looks like the total of others, and was read as a PSU; if it is one, delete it or "
          "leave it out with --where",
          table.PlaceOf(row), frame.id[row]);
    }
  }
  if (!frame.degrees() || frame.size() < 5) return;
  const Middle lon(frame.x);
  const Middle lat(frame.y);
  for (size_t row = 0; row < frame.size(); ++row) {
    const double x = frame.x[row];
    const double y = frame.y[row];
    if ((lon.Within(x, 4) && lat.Within(y, 4)) || !lon.Within(y, 2) || !lat.Within(x, 2)) continue;
    doubts.Add("the position is far from the rest; are its latitude and longitude swapped?",
               table.PlaceOf(row), absl::StrCat(frame.id[row], ": ", y, ", ", x));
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
  doubts.Add(
      "populations were read with three decimals; if the mark groups thousands, remove it or give "
      "--decimal",
      table.PlaceOf(*first, column), table.cell(*first, column));
}

}  // namespace caravan
