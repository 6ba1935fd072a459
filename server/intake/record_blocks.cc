#include "server/intake/record_blocks.h"

#include <map>

#include "absl/strings/strip.h"
#include "server/intake/decoding.h"
#include "server/intake/delimited.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

constexpr size_t kMostBlockLabels = 200;

// Empty for a row of a wider table inside a block.
absl::string_view LabelAt(const Grid& grid, size_t row) {
  for (size_t column = 2; column < grid.width(row); ++column) {
    if (!grid.cell(row, column).empty()) return "";
  }
  return absl::StripSuffix(grid.cell(row, 0), ":");
}

std::optional<Table> TableOfBlocks(const Grid& grid,
                                   absl::FunctionRef<bool(absl::string_view)> is_key) {
  std::map<absl::string_view, size_t> counts;
  size_t blocks = 0;
  for (size_t row = 0; row < grid.rows(); ++row) {
    const absl::string_view label = LabelAt(grid, row);
    if (label.empty()) continue;
    const size_t count = ++counts[label];
    if (count > blocks && grid.width(row) > 1 && is_key(label)) blocks = count;
  }
  if (blocks == 0) return std::nullopt;

  // A block starts at the first line of the file that stands as often as the key does.
  Table table;
  std::map<absl::string_view, size_t> columns;
  std::vector<std::pair<size_t, std::map<size_t, absl::string_view>>> records;
  absl::string_view opening;
  for (size_t row = 0; row < grid.rows(); ++row) {
    const absl::string_view label = LabelAt(grid, row);
    if (label.empty()) continue;
    if (opening.empty() && counts[label] == blocks) opening = label;
    if (label == opening)
      records.emplace_back(grid.line(row), std::map<size_t, absl::string_view>());
    if (records.empty() || grid.cell(row, 1).empty()) continue;
    const auto [column, fresh] = columns.emplace(label, columns.size());
    if (fresh) table.header.emplace_back(label);
    const bool repeated = !records.back().second.emplace(column->second, grid.cell(row, 1)).second;
    if (columns.size() > kMostBlockLabels || (repeated && is_key(label))) return std::nullopt;
  }
  for (auto& [line, cells] : records) {
    table.data_rows.push_back(table.grid.rows());
    table.grid.StartRow(line);
    for (size_t column = 0; column < columns.size(); ++column) table.grid.AddCell(cells[column]);
  }
  table.notes.push_back({&messages::kBlocksAsRows});
  return table;
}

}  // namespace

std::optional<Table> ReadRecordBlocks(std::string bytes, const ReadOptions& options,
                                      absl::FunctionRef<bool(absl::string_view label)> is_key) {
  Warnings notes;
  const absl::StatusOr<std::string> text = DecodeText(std::move(bytes), options.encoding, notes);
  if (!text.ok()) return std::nullopt;
  for (const char delimiter : {',', ';', '\t'}) {
    const absl::StatusOr<Grid> grid = ParseDelimited(*text, delimiter);
    std::optional<Table> table = grid.ok() ? TableOfBlocks(*grid, is_key) : std::nullopt;
    if (!table) continue;
    table->notes.insert(table->notes.end(), notes.begin(), notes.end());
    return table;
  }
  return std::nullopt;
}

}  // namespace caravan
