#include "engine/sampling/neighbours.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <nanoflann.hpp>
#include <numbers>
#include <numeric>

#include "engine/sampling/messages.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status NoGrid() { return MakeError(messages::kNotAGrid); }

// Each value's column or row. Gaps are rounded one by one, so rounding in the file does not add up.
absl::StatusOr<std::vector<int64_t>> GridIndexes(std::span<const double> values) {
  std::map<double, int64_t> lines;
  for (const double value : values) lines[value];
  const double noise = 1e-9 * (lines.rbegin()->first - lines.begin()->first);
  double step = INFINITY;
  for (auto line = std::next(lines.begin()); line != lines.end(); ++line) {
    const double gap = line->first - std::prev(line)->first;
    if (gap > noise) step = std::min(step, gap);
  }
  for (auto line = std::next(lines.begin()); line != lines.end(); ++line) {
    const double steps = (line->first - std::prev(line)->first) / step;
    if (std::fabs(steps - std::round(steps)) > 0.02 * std::max(steps, 1.0)) return NoGrid();
    line->second = std::prev(line)->second + std::llround(steps);
  }
  std::vector<int64_t> indexes;
  for (const double value : values) indexes.push_back(lines[value]);
  return indexes;
}

// The names are those that nanoflann calls.
struct PointCloud {
  std::vector<std::array<double, 3>> points;

  size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(size_t point, size_t axis) const { return points[point][axis]; }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

}  // namespace

absl::StatusOr<std::vector<std::pair<int64_t, int64_t>>> GridCells(std::span<const double> x,
                                                                   std::span<const double> y) {
  ASSIGN_OR_RETURN(const std::vector<int64_t> columns, GridIndexes(x));
  ASSIGN_OR_RETURN(const std::vector<int64_t> rows, GridIndexes(y));
  std::vector<std::pair<int64_t, int64_t>> cells(x.size());
  for (size_t unit = 0; unit < x.size(); ++unit) cells[unit] = {columns[unit], rows[unit]};
  auto sorted = cells;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) return NoGrid();
  return cells;
}

absl::StatusOr<Links> GridLinks(std::span<const double> x, std::span<const double> y) {
  const auto listed = GridCells(x, y);
  if (!listed.ok()) return MakeError(messages::kNeighboursNeedGrid, {{"fault", listed.status()}});
  std::map<std::pair<int64_t, int64_t>, uint32_t> cells;
  for (uint32_t unit = 0; unit < x.size(); ++unit) cells[(*listed)[unit]] = unit;
  Links links;
  for (const auto& [cell, unit] : cells) {
    for (const auto& beside :
         {std::pair(cell.first + 1, cell.second), {cell.first, cell.second + 1}}) {
      if (const auto found = cells.find(beside); found != cells.end())
        links.emplace_back(unit, found->second);
    }
  }
  return links;
}

Links NearestLinks(std::span<const double> x, std::span<const double> y, bool degrees, size_t k) {
  constexpr double kRadians = std::numbers::pi / 180;
  PointCloud cloud;
  for (size_t i = 0; i < x.size(); ++i) {
    // Chords through the Earth rank as distances over it do.
    const double across = std::cos(y[i] * kRadians);
    cloud.points.push_back(degrees ? std::array{across * std::cos(x[i] * kRadians),
                                                across * std::sin(x[i] * kRadians),
                                                std::sin(y[i] * kRadians)}
                                   : std::array{x[i], y[i], 0.0});
  }
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, PointCloud>,
                                            PointCloud, 3>
      tree(3, cloud);
  std::vector<uint32_t> found(k + 1);
  std::vector<double> distances(k + 1);
  Links links;
  for (uint32_t unit = 0; unit < x.size(); ++unit) {
    const size_t count =
        tree.knnSearch(cloud.points[unit].data(), k + 1, found.data(), distances.data());
    for (size_t i = 0, taken = 0; i < count && taken < k; ++i) {
      if (found[i] == unit) continue;
      links.emplace_back(unit, found[i]);
      ++taken;
    }
  }
  return links;
}

Adjacency Symmetric(size_t units, Links links) {
  std::erase_if(links, [](const auto& link) { return link.first == link.second; });
  for (size_t i = 0, given = links.size(); i < given; ++i)
    links.push_back({links[i].second, links[i].first});
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());
  Adjacency adjacency = {std::vector<uint32_t>(units), {}};
  for (const auto& [from, to] : links) {
    ++adjacency.ends[from];
    adjacency.neighbours.push_back(to);
  }
  std::partial_sum(adjacency.ends.begin(), adjacency.ends.end(), adjacency.ends.begin());
  return adjacency;
}

}  // namespace caravan
