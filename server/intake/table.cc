#include "server/intake/table.h"

#include <algorithm>

#include "engine/support/status.h"
#include "server/intake/messages.h"

namespace caravan {

absl::Status Grid::CheckSize() const {
  const auto over = [](size_t limit, const char* what) {
    return MakeError(messages::kTableTooLarge, {{"most", limit}, {"of", what}});
  };
  if (rows() > kMaxRows) return over(kMaxRows, "rows");
  if (ends_.size() > kMaxCells) return over(kMaxCells, "cells");
  return text_.size() > kMaxTableBytes ? over(kMaxTableBytes, "bytes") : absl::OkStatus();
}

std::optional<double> Grid::formatted_number(size_t row, size_t column) const {
  if (!typed(row, column)) return std::nullopt;
  const size_t index = rows_[row].first_cell + column;
  const auto found = std::partition_point(formatted_.begin(), formatted_.end(),
                                          [&](const auto& cell) { return cell.first < index; });
  if (found == formatted_.end() || found->first != index) return std::nullopt;
  return found->second;
}

RowPlace Table::PlaceOf(size_t row, size_t column) const {
  if (column < own_columns()) return {row_word, line(row)};
  return {joined->row_word, joined->line(joined_rows[row]), true};
}

}  // namespace caravan
