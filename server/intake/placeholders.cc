#include "server/intake/placeholders.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

bool IsNegativeNines(absl::string_view cell) {
  return cell.size() > 1 && cell[0] == '-' &&
         cell.find_first_not_of('9', 1) == absl::string_view::npos;
}

// Of the values that are not all nines.
struct Extent {
  explicit Extent(const std::vector<double>& values) {
    for (const double value : values) {
      if ((value >= low && value <= high) || std::isnan(value) || IsAllNines(value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  // Nines that lie outside by more than that share of its width.
  bool Excludes(double value, double share) const {
    const double margin = share * (high - low);
    return low <= high && (value < low - margin || value > high + margin) && IsAllNines(value);
  }

  double low = INFINITY;
  double high = -INFINITY;
};

}  // namespace

MissingCodes::MissingCodes(const Table& table, size_t column) {
  size_t initials = 0;
  size_t others = 0;
  for (size_t row = 0; row < table.rows(); ++row) {
    const absl::string_view cell = table.cell(row, column);
    if (cell.empty() || cell == "NA") continue;
    ++(cell.size() == 2 && absl::ascii_isupper(cell[0]) && absl::ascii_isupper(cell[1]) ? initials
                                                                                        : others);
    has_negatives_ |=
        cell.size() > 1 && cell[0] == '-' && absl::ascii_isdigit(cell[1]) && !IsNegativeNines(cell);
  }
  has_initials_ = initials > others;
}

bool MissingCodes::Has(absl::string_view cell) const {
  if (cell == "NA") return !has_initials_;
  return IsNegativeNines(cell) ? !has_negatives_ : IsMissingCode(cell);
}

void FindNines(const Table& table, const FrameColumns& columns, const Frame& frame,
               Problems& problems) {
  const auto add = [&](const Warning& kind, size_t row, size_t column) {
    problems.Add(kind, table.PlaceOf(row, column),
                 absl::StrCat(frame.id[row], ": ", table.cell(row, column)));
  };
  const Extent people(frame.population);
  for (size_t row = 0; columns.population && row < frame.size(); ++row) {
    const double value = frame.population[row];
    if (value >= 9'999 && people.high > 0 && value > 10 * people.high && IsAllNines(value))
      add({&messages::kMissingCode, {{"column", table.header[*columns.population]}}}, row,
          *columns.population);
  }
  if (frame.coordinates != v1::COORDINATES_PLANAR) return;
  const Extent xs(frame.x);
  const Extent ys(frame.y);
  for (size_t row = 0; row < frame.size(); ++row) {
    const double x = frame.x[row];
    const double y = frame.y[row];
    const double share = x == y ? 0.25 : 2;
    if (xs.Excludes(x, share) || ys.Excludes(y, share))
      add({&messages::kMissingPosition}, row, xs.Excludes(x, share) ? *columns.x : *columns.y);
  }
}

}  // namespace caravan
