#include "server/intake/row_filter.h"

#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/columns.h"
#include "server/intake/delimited.h"
#include "server/intake/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

// Values are case-folded.
struct Wanted {
  std::set<std::string> any_of;
  std::set<std::string> none_of;
};

absl::Status Keep(Table& table, size_t column, const Wanted& wanted) {
  std::set<std::string> seen;
  std::set<std::string> unmet = wanted.none_of;
  unmet.erase("");
  unmet.insert(wanted.any_of.begin(), wanted.any_of.end());
  const size_t left_out = std::erase_if(table.data_rows, [&](size_t row) {
    const std::string value = FoldCase(table.grid.cell(row, column));
    if (seen.size() < 20) seen.emplace(table.grid.cell(row, column).substr(0, 80));
    unmet.erase(value);
    return wanted.none_of.contains(value) ||
           (!wanted.any_of.empty() && !wanted.any_of.contains(value));
  });
  // A misspelt value beside a right one would else drop a region unseen, or keep one.
  if (table.rows() == 0 || !unmet.empty()) {
    return MakeError(
        messages::kFilterFindsNothing,
        {{"column", table.header[column]},
         {"condition", unmet.empty() ? Warning{&messages::kAsAsked}
                                     : Warning{&messages::kEqualTo, {{"value", *unmet.begin()}}}},
         {"seen", absl::StrJoin(seen, ", ")}});
  }
  table.notes.push_back(
      {&messages::kFilteredOut, {{"column", table.header[column]}, {"count", left_out}}});
  return absl::OkStatus();
}

void SetFaultyRowsAside(Table& table) {
  std::erase_if(table.data_rows, [&](size_t row) {
    const auto fault = table.faults.find(row);
    if (fault == table.faults.end()) return false;
    table.problems.Add(fault->second.first,
                       {table.row_word, table.grid.line(row), false, fault->second.second}, "");
    return true;
  });
}

}  // namespace

absl::Status KeepRowsWhere(const std::vector<std::string>& conditions,
                           const std::vector<Table*>& tables) {
  std::map<std::string, Wanted> columns;
  for (const absl::string_view condition : conditions) {
    const size_t equals = condition.find('=');
    absl::string_view name = condition.substr(0, equals);
    const bool negated = absl::ConsumeSuffix(&name, "!");
    if (equals == absl::string_view::npos || Trimmed(name).empty())
      return MakeError(messages::kBadFilter, {{"condition", condition}});
    Wanted& wanted = columns[std::string(Trimmed(name))];
    (negated ? wanted.none_of : wanted.any_of)
        .insert(FoldCase(Trimmed(condition.substr(equals + 1))));
  }
  for (const auto& [name, wanted] : columns) {
    bool found = false;
    for (Table* table : tables) {
      ASSIGN_OR_RETURN(const auto column, FindColumn(*table, "--where", "", {name.c_str()}));
      if (column) RETURN_IF_ERROR(Keep(*table, *column, wanted));
      found |= column.has_value();
    }
    if (!found) return FindColumn(*tables[0], "--where", name, {}).status();
  }
  for (Table* table : tables) SetFaultyRowsAside(*table);
  return absl::OkStatus();
}

}  // namespace caravan
