#include "server/intake/frame.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "engine/journal/limits.h"
#include "engine/support/status.h"
#include "server/intake/frame_columns.h"
#include "server/intake/numbers.h"
#include "server/intake/problems.h"

namespace caravan {
namespace {

bool SaysTotal(absl::string_view cell) {
  std::string word = absl::AsciiStrToLower(cell);
  if (!word.empty() && word.back() == ':') word.pop_back();
  constexpr std::array kTotals = {"total",         "totals", "grand total",
                                  "total général", "sum",    "ensemble"};
  return std::count(kTotals.begin(), kTotals.end(), word) > 0;
}

class FrameReader {
 public:
  FrameReader(const Table& table, const FrameColumns& columns, char decimal)
      : table_(table), columns_(columns), decimal_(decimal) {}

  absl::StatusOr<Frame> Read() && {
    frame_.coordinates = columns_.coordinates;
    frame_.columns = columns_.chosen;
    frame_.warnings = table_.notes;
    const size_t rows = RowsBeforeFooter();
    first_line_.reserve(rows);
    for (row_ = 0; row_ < rows; ++row_) ReadRow();
    RETURN_IF_ERROR(problems_.ToStatus());
    for (std::string& doubt : doubts_.Sentences()) frame_.warnings.push_back(std::move(doubt));
    return std::move(frame_);
  }

 private:
  // A last row that says "Total" would else be a PSU holding half of all the people.
  size_t RowsBeforeFooter() {
    const size_t last = table_.rows() - 1;
    for (size_t column = 0; last > 0 && column < table_.header.size(); ++column) {
      if (!SaysTotal(table_.cell(last, column)) || SaysTotal(table_.cell(last - 1, column)))
        continue;
      frame_.warnings.push_back(
          absl::StrCat("line ", table_.line(last), " is a total, and was left out"));
      return last;
    }
    return last + 1;
  }

  absl::string_view Id() const { return table_.cell(row_, columns_.id); }
  void Problem(const std::string& kind) { problems_.Add(kind, table_.line(row_), Id()); }

  std::string Text(size_t column, bool needed) {
    const absl::string_view text = table_.cell(row_, column);
    if (needed && text.empty()) Problem(table_.header[column] + " is blank; fill it in");
    if (text.size() > kMaxNameBytes) {
      Problem(
          absl::StrCat(table_.header[column], " is too long; cut it to ", kMaxNameBytes, " bytes"));
    }
    return std::string(text);
  }

  // NaN after a problem, so that no later check repeats it.
  double Number(size_t column, double least, double most, const char* rule) {
    const absl::string_view text = table_.cell(row_, column);
    const std::optional<double> value = ParseNumber(text, decimal_);
    if (value && *value >= least && *value <= most) return *value;
    const std::string& name = table_.header[column];
    if (text.empty()) {
      Problem(name + " is blank; fill it in or remove the row");
    } else {
      problems_.Add(
          value ? absl::StrCat(name, " ", rule) : name + " is not a number; write digits only",
          table_.line(row_), absl::StrCat(Id(), ": ", text));
    }
    return std::numeric_limits<double>::quiet_NaN();
  }

  void ReadRow() {
    frame_.id.push_back(Text(columns_.id, true));
    const auto [first, fresh] = first_line_.emplace(Id(), table_.line(row_));
    if (!fresh && !Id().empty()) {
      problems_.Add(table_.header[columns_.id] + " is a duplicate; give each PSU its own id",
                    table_.line(row_), absl::StrCat(Id(), ", as on line ", first->second));
    }
    if (columns_.name) frame_.name.push_back(Text(*columns_.name, false));
    if (columns_.stratum) ReadStratum(*columns_.stratum);
    const char* count_rule = "is negative or above 10,000,000,000; correct it";
    frame_.population.push_back(
        columns_.population ? Number(*columns_.population, 0, kMaxPeople, count_rule) : 1);
    if (frame_.population.back() > 0 && frame_.population.back() < 1e-9) {
      Problem(table_.header[*columns_.population] + " is all but 0; write 0");
    } else if (frame_.population.back() == 0) {
      doubts_.Add("PSUs with a population of 0 are left off the route", table_.line(row_), Id());
    }
    if (columns_.known_cases) {
      frame_.known_cases.push_back(Number(*columns_.known_cases, 0, kMaxPeople, count_rule));
    }
    if (columns_.threshold) {
      frame_.threshold.push_back(
          Number(*columns_.threshold, 0, 1, "is not a share from 0 to 1; write 0.5% as 0.005"));
    }
    if (columns_.x && columns_.y) ReadPosition(*columns_.x, *columns_.y);
  }

  // "Rural" beside "rural" would quietly be a stratum of its own, with a PSU that is certain.
  void ReadStratum(size_t column) {
    const std::string& stratum = frame_.stratum.emplace_back(Text(column, true));
    std::string plain = absl::AsciiStrToLower(stratum);
    std::erase_if(plain, [](char c) { return absl::ascii_ispunct(c) || absl::ascii_isspace(c); });
    const std::string& first = spelling_.try_emplace(std::move(plain), stratum).first->second;
    if (first == stratum) return;
    doubts_.Add(
        "strata that are spelt almost alike are sampled apart; if they are one, spell them alike",
        table_.line(row_), absl::StrCat(stratum, " beside ", first));
  }

  void ReadPosition(size_t x_column, size_t y_column) {
    const char* vast = "is too large for a position; correct it";
    const double x = frame_.x.emplace_back(Number(x_column, -1e12, 1e12, vast));
    const double y = frame_.y.emplace_back(Number(y_column, -1e12, 1e12, vast));
    if (columns_.coordinates != v1::COORDINATES_DEGREES) return;
    const auto add = [&](Problems& list, const char* kind) {
      list.Add(kind, table_.line(row_), absl::StrCat(Id(), ": ", y, ", ", x));
    };
    if (std::fabs(x) > 360 || std::fabs(y) > 360) {
      add(problems_, "the position looks like projected metres; name its columns with --x and --y");
    } else if (std::fabs(y) > 90) {
      add(problems_, "the latitude is beyond 90 degrees; are latitude and longitude swapped?");
    } else if (std::fabs(x) > 180) {
      add(problems_, "the longitude is beyond 180 degrees; add or take away 360");
    } else if (x == 0 && y == 0) {
      add(doubts_, "the position (0, 0) is in the ocean, and usually means unknown");
    }
  }

  const Table& table_;
  const FrameColumns& columns_;
  char decimal_;
  size_t row_ = 0;
  absl::flat_hash_map<absl::string_view, size_t> first_line_;
  absl::flat_hash_map<std::string, std::string> spelling_;
  Problems problems_;
  Problems doubts_;
  Frame frame_;
};

}  // namespace

absl::StatusOr<Frame> ReadFrame(std::string bytes, const FrameOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options.read));
  ASSIGN_OR_RETURN(const FrameColumns columns, ChooseColumns(table, options));
  std::vector<NumberColumn> numbers;
  if (columns.population) numbers.push_back({*columns.population, false});
  const bool degrees = columns.coordinates == v1::COORDINATES_DEGREES;
  if (columns.known_cases) numbers.push_back({*columns.known_cases, false});
  if (columns.threshold) numbers.push_back({*columns.threshold, true});
  if (columns.x) numbers.push_back({*columns.x, degrees});
  if (columns.y) numbers.push_back({*columns.y, degrees});
  ASSIGN_OR_RETURN(const char decimal, FindDecimalMark(table, numbers, options.read));
  return FrameReader(table, columns, decimal).Read();
}

}  // namespace caravan
