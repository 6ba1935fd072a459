#include "server/intake/frame.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/intake/frame_checks.h"
#include "server/intake/frame_columns.h"
#include "server/intake/frame_sums.h"
#include "server/intake/join.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"
#include "server/intake/placeholders.h"
#include "server/intake/position_cells.h"
#include "server/intake/row_filter.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

class FrameReader {
 public:
  FrameReader(const Table& table, const FrameColumns& columns, Problems problems, Problems doubts)
      : table_(table),
        columns_(columns),
        problems_(std::move(problems)),
        doubts_(std::move(doubts)) {
    for (const std::optional<size_t> column :
         {std::optional(columns.id), columns.name, columns.stratum}) {
      if (column) missing_.try_emplace(*column, table, *column);
    }
  }

  absl::StatusOr<Frame> Read(const FrameOptions& options) && {
    frame_.coordinates = columns_.coordinates;
    frame_.columns = columns_.chosen;
    frame_.warnings = table_.notes;
    frame_.warnings.insert(frame_.warnings.end(), columns_.notes.begin(), columns_.notes.end());
    FindMarks(options.read);
    numbers_.resize(columns_.numbers.size());
    first_row_.reserve(table_.rows());
    frame_.id.reserve(table_.rows());
    for (row_ = 0; row_ < table_.rows(); ++row_) ReadRow();
    for (size_t i = 0; i < numbers_.size(); ++i)
      frame_.numbers[options.numbers[i].second] = std::move(numbers_[i]);
    TakeShapes(table_, columns_, frame_, problems_);
    FindNines(table_, columns_, frame_, problems_);
    RETURN_IF_ERROR(problems_.ToStatus());
    if (frame_.size() == 0) return MakeError(messages::kNoFrameRows);
    DoubtPositions(table_, frame_, doubts_);
    if (columns_.population && options.read.decimal.empty())
      DoubtThousands(table_, *columns_.population, frame_, doubts_);
    doubts_.AppendTo(frame_.warnings);
    return std::move(frame_);
  }

 private:
  size_t FileOf(size_t column) const { return column < table_.own_columns() ? 0 : 1; }

  // Each of two joined files has its own decimal mark.
  void FindMarks(const ReadOptions& options) {
    std::array<std::vector<NumberColumn>, 2> files;
    const auto add = [&](std::optional<size_t> column, bool small) {
      if (column) files[FileOf(*column)].push_back({*column, small});
    };
    const bool degrees = columns_.coordinates == v1::COORDINATES_DEGREES;
    add(columns_.population, false);
    add(columns_.known_cases, false);
    add(columns_.threshold, true);
    if (!columns_.position_in_one) {
      add(columns_.x, degrees);
      add(columns_.y, degrees);
    }
    for (const size_t column : columns_.numbers) {
      if (column != columns_.x && column != columns_.y) add(column, false);
    }
    for (size_t file = 0; file < files.size(); ++file) {
      const absl::StatusOr<char> mark = FindDecimalMark(table_, files[file], options);
      problems_.Add(mark.status());
      decimal_[file] = mark.value_or('\0');
    }
  }

  absl::string_view Id() const { return table_.cell(row_, columns_.id); }
  Warning OfColumn(const WarningKind& kind, size_t column) const {
    return {&kind, {{"column", table_.header[column]}}};
  }

  void Problem(size_t column, const WarningKind& kind) {
    problems_.Add(OfColumn(kind, column), table_.PlaceOf(row_, column), Id());
  }

  void Missing(size_t column, const WarningKind& kind) {
    problems_.Add(OfColumn(kind, column), table_.PlaceOf(row_, column),
                  absl::StrCat(column == columns_.id ? "" : Id(), column == columns_.id ? "" : ": ",
                               table_.written(row_, column)));
  }

  std::string Text(size_t column, bool needed) {
    const absl::string_view text = table_.cell(row_, column);
    const absl::string_view written = table_.written(row_, column);
    const auto codes = missing_.find(column);
    if (codes != missing_.end() && (text.size() != written.size() || codes->second.Has(text))) {
      if (needed) Missing(column, messages::kMissingText);
      return "";
    }
    if (needed && text.empty()) Problem(column, messages::kBlankText);
    if (text.find('\n') != absl::string_view::npos && table_.has_lines()) {
      doubts_.Add({&messages::kCellSpansLines}, table_.PlaceOf(row_, column), "");
    }
    if (text.size() > kMaxNameBytes) {
      problems_.Add(
          {&messages::kTextTooLong, {{"column", table_.header[column]}, {"most", kMaxNameBytes}}},
          table_.PlaceOf(row_, column), Id());
    }
    return std::string(text);
  }

  // NaN after a problem, so that no later check repeats it.
  double Number(size_t column, double least, double most, const WarningKind& rule) {
    const absl::string_view text = table_.cell(row_, column);
    const char decimal = decimal_[FileOf(column)];
    const std::optional<double> value =
        NumberAt(table_, row_, column, decimal == 0 ? '.' : decimal);
    if (decimal == 0 && ParseNumber(text, ',') && !(value >= least && value <= most))
      return std::numeric_limits<double>::quiet_NaN();  // The doubt over the mark has been told.
    if (value && *value >= least && *value <= most) return *value;
    if (table_.written(row_, column).empty()) {
      Problem(column, messages::kBlankNumber);
    } else if (text.empty() || IsMissingCode(text) ||
               (value && (IsAllNines(*value) || *value < -1e30))) {
      Missing(column, messages::kMissingNumber);
    } else {
      problems_.Add(OfColumn(value ? rule : messages::kNotANumber, column),
                    table_.PlaceOf(row_, column), absl::StrCat(Id(), ": ", text));
    }
    return std::numeric_limits<double>::quiet_NaN();
  }

  void ReadRow() {
    frame_.id.push_back(Text(columns_.id, true));
    const auto [first, fresh] = first_row_.emplace(Id(), row_);
    if (!fresh && !frame_.id.back().empty()) {
      problems_.Add(
          OfColumn(messages::kDuplicatePsuId, columns_.id), table_.PlaceOf(row_),
          Warning{&messages::kIdAsOn,
                  {{"id", std::string(Id())}, {"place", table_.PlaceOf(first->second).Phrase()}}});
    }
    if (columns_.name) frame_.name.push_back(Text(*columns_.name, false));
    if (columns_.stratum) ReadStratum(*columns_.stratum);
    const WarningKind& count_rule = messages::kCountOutOfRange;
    frame_.population.push_back(
        columns_.population ? Number(*columns_.population, 0, kMaxPeople, count_rule) : 1);
    if (frame_.population.back() > 0 && frame_.population.back() < 1e-9) {
      Problem(*columns_.population, messages::kPopulationNearZero);
    } else if (frame_.population.back() == 0) {
      doubts_.Add({&messages::kEmptyPsus}, table_.PlaceOf(row_), Id());
    }
    if (columns_.known_cases) {
      frame_.known_cases.push_back(Number(*columns_.known_cases, 0, kMaxPeople, count_rule));
    }
    if (columns_.threshold) {
      frame_.threshold.push_back(Number(*columns_.threshold, 0, 1, messages::kThresholdOutOfRange));
    }
    if (columns_.ruled_out) {
      const std::string cell = Text(*columns_.ruled_out, false);
      if (cell.starts_with('#') || IsErrorValue(table_.written(row_, *columns_.ruled_out)))
        Problem(*columns_.ruled_out, messages::kSpreadsheetError);
      frame_.ruled_out.push_back(ReasonIn(cell));
    }
    for (size_t i = 0; i < numbers_.size(); ++i) {
      const size_t column = columns_.numbers[i];
      numbers_[i].push_back(Number(column, -1e15, 1e15, messages::kNumberTooLarge));
    }
    if (columns_.x && columns_.y) ReadPosition(*columns_.x, *columns_.y);
  }

  // "Rural" beside "rural" would quietly be a stratum of its own, with a PSU that is certain.
  void ReadStratum(size_t column) {
    const std::string& stratum = frame_.stratum.emplace_back(Text(column, true));
    const auto [entry, fresh] = first_spelling_.try_emplace(stratum);
    if (fresh) {
      std::string plain = FoldText(stratum);
      std::erase_if(plain, [](char c) { return absl::ascii_ispunct(c) || absl::ascii_isspace(c); });
      entry->second = spelling_.try_emplace(std::move(plain), stratum).first->second;
    }
    const std::string& first = entry->second;
    if (first == stratum) return;
    doubts_.Add({&messages::kStrataSpeltAlike}, table_.PlaceOf(row_),
                Warning{&messages::kOneBesideOther, {{"one", stratum}, {"other", first}}});
  }

  Vertex PositionIn(size_t x_column, size_t y_column) {
    const WarningKind& vast = messages::kPositionTooLarge;
    if (!columns_.position_in_one)
      return {Number(x_column, -1e12, 1e12, vast), Number(y_column, -1e12, 1e12, vast)};
    const std::optional<Vertex> position =
        ParsePosition(table_.cell(row_, x_column), table_.header[x_column]);
    if (position) return *position;
    Problem(x_column, messages::kNotAPosition);
    return {NAN, NAN};
  }

  void ReadPosition(size_t x_column, size_t y_column) {
    const Vertex position = PositionIn(x_column, y_column);
    const double x = frame_.x.emplace_back(position[0]);
    const double y = frame_.y.emplace_back(position[1]);
    if (columns_.coordinates != v1::COORDINATES_DEGREES) return;
    const auto add = [&](Problems& list, const Warning& kind) {
      list.Add(kind, table_.PlaceOf(row_, x_column), absl::StrCat(Id(), ": ", y, ", ", x));
    };
    if (IsAllNines(x) || IsAllNines(y) || (x == y && std::fabs(y) == 99)) {
      add(problems_, {&messages::kMissingPosition});
    } else if (std::fabs(x) > 360 || std::fabs(y) > 360) {
      add(problems_, {&messages::kProjectedPosition,
                      {{"x", table_.header[x_column]}, {"y", table_.header[y_column]}}});
    } else if (std::fabs(y) > 90) {
      add(problems_, {&messages::kLatitudeBeyond90});
    } else if (std::fabs(x) > 180) {
      add(problems_, {&messages::kLongitudeBeyond180});
    } else if (x == 0 && y == 0) {
      add(doubts_, {&messages::kPositionInOcean});
    }
  }

  const Table& table_;
  const FrameColumns& columns_;
  std::array<char, 2> decimal_ = {};  // For each file; 0 where it is in doubt.
  size_t row_ = 0;
  absl::flat_hash_map<absl::string_view, size_t> first_row_;
  std::vector<std::vector<double>> numbers_;
  absl::flat_hash_map<std::string, std::string> spelling_;        // By folded name.
  absl::flat_hash_map<std::string, std::string> first_spelling_;  // By name as written.
  std::map<size_t, MissingCodes> missing_;                        // By column.
  Problems problems_;
  Problems doubts_;
  Frame frame_;
};

}  // namespace

std::string ReasonIn(absl::string_view cell) {
  constexpr std::array kNoes = {"",       "no", "n", "non", "nein", "não", "false", "faux", "falso",
                                "falsch", "-",  ".", "na",  "n/a",  "nan", "none",  "null"};
  const bool no = std::count(kNoes.begin(), kNoes.end(), absl::AsciiStrToLower(cell)) > 0 ||
                  ParseNumber(cell, '.') == 0.0;
  return no ? "" : std::string(cell);
}

absl::StatusOr<Table> ReadFrameTable(std::string bytes, const FrameOptions& options) {
  ASSIGN_OR_RETURN(Table table, ReadTableAsItIs(std::move(bytes), options.read));
  if (!options.join) {
    if (!options.join_by.empty()) return MakeError(messages::kJoinByWithoutJoin);
    RETURN_IF_ERROR(KeepRowsWhere(options.read.where, {&table}));
    return table;
  }
  absl::StatusOr<Table> second =
      ReadTableAsItIs(options.join->bytes, options.join->Beside(options.read));
  RETURN_IF_ERROR(At(options.join->name, second.status()));
  RETURN_IF_ERROR(KeepRowsWhere(options.read.where, {&table, &*second}));

  ASSIGN_OR_RETURN(const auto codes, ChooseJoinColumns(table, *second, options));
  if (options.join_by.empty() && table.header[codes.first] != second->header[codes.second]) {
    table.notes.push_back(
        {&messages::kJoinedByGuess,
         {{"first", table.header[codes.first]}, {"second", second->header[codes.second]}}});
  }
  Join(table, codes.first, *std::move(second), codes.second);
  return table;
}

absl::StatusOr<Frame> FrameFrom(Table table, const FrameOptions& options) {
  Problems problems = table.problems;
  const absl::StatusOr<FrameColumns> columns = ChooseColumns(table, options, problems);
  problems.Add(columns.status());
  if (!columns.ok()) return problems.ToStatus();
  Problems doubts;
  if (!options.keep_sums) LeaveOutSums(table, *columns, options.read, problems, doubts);
  return FrameReader(table, *columns, std::move(problems), std::move(doubts)).Read(options);
}

absl::StatusOr<Frame> ReadFrame(std::string bytes, const FrameOptions& options) {
  ASSIGN_OR_RETURN(Table table, ReadFrameTable(std::move(bytes), options));
  return FrameFrom(std::move(table), options);
}

}  // namespace caravan
