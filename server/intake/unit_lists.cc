#include "server/intake/unit_lists.h"

#include <cmath>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "absl/time/civil_time.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"
#include "server/intake/problems.h"

namespace caravan {
namespace {

class UnitFinder {
 public:
  explicit UnitFinder(const Frame& frame) {
    for (uint32_t row = 0; row < frame.size(); ++row) {
      rows_[frame.id[row]] = row;
      if (frame.id[row].starts_with('0'))
        padded_[WithoutLeadingZeros(frame.id[row])] = frame.id[row];
    }
  }

  bool Has(absl::string_view id) const { return rows_.contains(id); }

  std::optional<uint32_t> Find(absl::string_view id, const RowPlace& place) {
    if (const auto found = rows_.find(id); found != rows_.end()) return found->second;
    if (const auto alike = padded_.find(id); alike != padded_.end()) {
      problems.Add({&messages::kIdLostZeros}, place,
                   Warning{&messages::kOneForOther,
                           {{"one", std::string(id)}, {"other", std::string(alike->second)}}});
    } else {
      problems.Add({&messages::kIdNotInFrame}, place, id);
    }
    return std::nullopt;
  }

  Problems problems;

 private:
  absl::flat_hash_map<absl::string_view, uint32_t> rows_;
  absl::flat_hash_map<absl::string_view, absl::string_view> padded_;
};

}  // namespace

absl::StatusOr<std::vector<uint32_t>> ReadInitialSample(std::string bytes, const Frame& frame,
                                                        const ReadOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const auto id,
                   FindColumn(table, "header", "", {frame.columns.front().second.c_str(), "id"}));
  ASSIGN_OR_RETURN(const auto flag, FindColumn(table, "header", "", {"initial_sample"}));
  if (!id) return MakeError(messages::kNoIdColumn, {{"columns", ColumnList(table)}});
  UnitFinder finder(frame);
  std::set<uint32_t> rows;
  for (size_t row = 0; row < table.rows(); ++row) {
    const absl::string_view mark = flag ? table.cell(row, *flag) : "1";
    if (mark != "0" && mark != "1")
      finder.problems.Add({&messages::kBadInitialMark}, table.PlaceOf(row), mark);
    const std::optional<uint32_t> unit =
        mark == "1" ? finder.Find(table.cell(row, *id), table.PlaceOf(row)) : std::nullopt;
    if (unit && !rows.insert(*unit).second)
      finder.problems.Add({&messages::kIdTwice}, table.PlaceOf(row), frame.id[*unit]);
    if (unit && !frame.InTarget(*unit))
      finder.problems.Add({&messages::kUnitOutOfTarget}, table.PlaceOf(row), frame.id[*unit]);
  }
  RETURN_IF_ERROR(finder.problems.ToStatus());
  return std::vector(rows.begin(), rows.end());
}

absl::Status ReadRuledOut(std::string bytes, const ReadOptions& options, Frame& frame) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const auto id,
                   FindColumn(table, "header", "", {frame.columns.front().second.c_str(), "id"}));
  ASSIGN_OR_RETURN(const auto reason, FindColumn(table, "header", "", {"reason", "why"}));
  if (!id || !reason) return MakeError(messages::kNoReasonColumn, {{"columns", ColumnList(table)}});
  UnitFinder finder(frame);
  if (frame.ruled_out.empty())
    frame.columns.emplace(frame.columns.end() - (frame.threshold.empty() ? 0 : 1), "ruled_out",
                          table.header[*reason]);
  frame.ruled_out.resize(frame.size());
  for (size_t row = 0; row < table.rows(); ++row) {
    const absl::string_view why = table.cell(row, *reason);
    if (why.empty() || why.size() > kMaxNameBytes) {
      finder.problems.Add({&messages::kBadRuledOutReason, {{"most", kMaxNameBytes}}},
                          table.PlaceOf(row), table.cell(row, *id));
    }
    if (const auto unit = finder.Find(table.cell(row, *id), table.PlaceOf(row))) {
      if (!ReasonIn(why).empty()) frame.ruled_out[*unit] = std::string(why);
    }
  }
  return finder.problems.ToStatus();
}

absl::StatusOr<Links> ReadLinks(std::string bytes, const Frame& frame, const ReadOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const auto from, FindColumn(table, "header", "", {"from", "source"}));
  ASSIGN_OR_RETURN(const auto to, FindColumn(table, "header", "", {"to", "target"}));
  UnitFinder finder(frame);
  if (table.header.size() < 2 || (finder.Has(table.header[0]) && finder.Has(table.header[1]))) {
    return MakeError(messages::kNoLinkHeader);
  }
  if (!(from && to) && table.header.size() > 2 && options.notes != nullptr) {
    options.notes->push_back({&messages::kLinkColumnsGuessed,
                              {{"first", table.header[0]}, {"second", table.header[1]}}});
  }
  Links links;
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto a = finder.Find(table.cell(row, from && to ? *from : 0), table.PlaceOf(row));
    const auto b = finder.Find(table.cell(row, from && to ? *to : 1), table.PlaceOf(row));
    if (a && b) links.emplace_back(*a, *b);
  }
  RETURN_IF_ERROR(finder.problems.ToStatus());
  return links;
}

absl::StatusOr<int64_t> ParseDate(absl::string_view text) {
  absl::CivilDay day;
  if (text.size() != 10 || !absl::ParseCivilTime(text, &day))
    return MakeError(messages::kBadDate, {{"text", text}});
  return (day - absl::CivilDay(1970, 1, 1)) * 86'400'000;
}

absl::StatusOr<DomainSizes> ReadDomainSizes(std::string bytes, const ReadOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const auto domain,
                   FindColumn(table, "header", "", {"domain", "stratum", "district"}));
  ASSIGN_OR_RETURN(const auto date, FindColumn(table, "header", "", {"date"}));
  ASSIGN_OR_RETURN(const auto size,
                   FindColumn(table, "header", "", {"population", "size", "units"}));
  if (!date || !size)
    return MakeError(messages::kSizeColumnsMissing, {{"columns", ColumnList(table)}});
  ASSIGN_OR_RETURN(const char decimal,
                   FindDecimalMark(table, std::vector<NumberColumn>{{*size, false}}, options));
  DomainSizes sizes;
  Problems problems;
  for (size_t row = 0; row < table.rows(); ++row) {
    const absl::StatusOr<int64_t> from = ParseDate(table.cell(row, *date));
    const double units = NumberAt(table, row, *size, decimal).value_or(0);
    if (!from.ok()) {
      problems.Add({&messages::kBadSizeDate}, table.PlaceOf(row), table.cell(row, *date));
    } else if (units < 1 || units > 1e10 || units != std::floor(units)) {
      problems.Add({&messages::kBadDomainSize}, table.PlaceOf(row), table.cell(row, *size));
    } else if (!sizes[std::string(domain ? table.cell(row, *domain) : "")]
                    .emplace(*from, units)
                    .second) {
      problems.Add({&messages::kDomainSizeTwice}, table.PlaceOf(row), "");
    }
  }
  RETURN_IF_ERROR(problems.ToStatus());
  return sizes;
}

}  // namespace caravan
