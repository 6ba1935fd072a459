#include "server/intake/feature_table.h"

#include <cmath>

#include "engine/support/json.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"

namespace caravan {

FeatureTable::FeatureTable(Table* table) : table_(*table) {
  table_.features = true;
  table_.row_word = "feature";
  table_.header = {"lat", "lon"};
}

absl::Status FeatureTable::Put(const std::string& name, absl::string_view text, bool typed) {
  const auto [entry, fresh] = columns_.try_emplace(name, table_.header.size());
  if (fresh) table_.header.push_back(name);
  if (!text.empty()) cells_[entry->second] = {std::string(text), typed};
  if (table_.header.size() > kMaxColumns || name.size() > 1'000)
    return MakeError(messages::kTooManyProperties, {{"most", kMaxColumns}});
  return absl::OkStatus();
}

absl::Status FeatureTable::EndFeature(absl::StatusOr<Located> located) {
  Grid& grid = table_.grid;
  const size_t row = grid.rows();
  grid.StartRow(row + 1);
  table_.data_rows.push_back(row);
  if (!located.ok()) table_.faults[row] = {FaultOf(located.status()), 0};
  if (located.ok() && located->position) {
    const Vertex& at = *located->position;
    beyond_degrees_ |= std::fabs(at[0]) > 180 || std::fabs(at[1]) > 90;
    cells_[0] = {Json(at[1]).dump(), true};
    cells_[1] = {Json(at[0]).dump(), true};
  }
  if (located.ok() && !located->shape.empty()) {
    table_.shapes.resize(row);
    table_.shapes.push_back(std::move(located->shape));
  }
  size_t filled = 0;
  for (const auto& [column, cell] : std::exchange(cells_, {})) {
    while (filled++ < column) grid.AddCell("");
    grid.AddCell(cell.first, cell.second);
  }
  return grid.CheckSize();
}

absl::Status FeatureTable::Finish(bool planar) {
  if (table_.data_rows.empty()) return MakeError(messages::kNoFeatures);
  if (!table_.shapes.empty()) {
    table_.shapes.resize(table_.grid.rows());
    if (!planar) JoinAcrossAntimeridian(table_.shapes);
  }
  if (planar) std::tie(table_.header[0], table_.header[1]) = std::pair("y", "x");
  for (size_t axis = 0; axis < 2; ++axis) {
    if (columns_.contains(table_.header[axis])) table_.header[axis].insert(0, "geometry_");
  }
  return absl::OkStatus();
}

}  // namespace caravan
