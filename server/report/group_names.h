// What a report calls a grouping, such as "age_band", and each of its groups.
#pragma once

#include <string>

#include "server/output/json_words.h"
#include "server/report/findings.h"

namespace caravan {

std::string GroupingLabel(const Language& language, const std::string& by);
std::string GroupLabel(const Findings& findings, const std::string& by, const std::string& group);

// Adds to `table` a row that names each grouping, and under it the `cells` of each of its groups.
template <typename Rows, typename CellsOfRow>
void AddGroupedRows(const Findings& findings, const Rows& groups, CellsOfRow cells,
                    TextRows& table) {
  std::string by = "all";
  for (const auto& row : groups) {
    if (row.by != by) table.push_back({GroupingLabel(findings.language, row.by)});
    by = row.by;
    table.push_back(cells(row));
    table.back().insert(table.back().begin(), GroupLabel(findings, row.by, row.group));
  }
}

}  // namespace caravan
