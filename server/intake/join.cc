#include "server/intake/join.h"

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "server/intake/messages.h"
#include "server/intake/read_table.h"

namespace caravan {

void Join(Table& table, size_t column, Table second, size_t second_column) {
  const auto place = [&](size_t row) { return RowPlace{second.row_word, second.line(row), true}; };
  const auto in_second = [](const Warning& note) {
    return Warning{&messages::kInSecondFile, {{"notice", note}}};
  };
  Warnings faults;
  second.problems.AppendTo(faults);
  for (const Warning& fault : faults) table.problems.Add(in_second(fault));
  for (const Warning& note : second.notes) table.notes.push_back(in_second(note));

  absl::flat_hash_map<absl::string_view, size_t> rows;
  absl::flat_hash_map<absl::string_view, size_t> unpadded;
  for (size_t row = 0; row < second.rows(); ++row) {
    const absl::string_view code = second.cell(row, second_column);
    if (!code.empty() && !rows.emplace(code, row).second) {
      table.problems.Add({&messages::kJoinCodeTwice}, place(row), code);
    }
    unpadded.emplace(WithoutLeadingZeros(code), row);
  }

  std::vector<size_t> kept;
  std::vector<bool> used(second.rows());
  for (size_t row = 0; row < table.rows(); ++row) {
    const absl::string_view code = table.cell(row, column);
    if (const auto found = rows.find(code); found != rows.end()) {
      kept.push_back(table.data_rows[row]);
      table.joined_rows.push_back(found->second);
      used[found->second] = true;
    } else if (const auto alike = unpadded.find(WithoutLeadingZeros(code));
               alike != unpadded.end() && !code.empty()) {
      table.problems.Add(
          {&messages::kJoinCodeLostZeros}, table.PlaceOf(row),
          Warning{&messages::kOneAndOther,
                  {{"one", std::string(code)},
                   {"other", std::string(second.cell(alike->second, second_column))}}});
    } else {
      table.problems.Add(
          {&messages::kJoinCodeUnknown,
           {{"column", table.header[column]}, {"second", second.header[second_column]}}},
          table.PlaceOf(row), code);
    }
  }
  Problems unused;
  for (size_t row = 0; row < second.rows(); ++row) {
    if (used[row]) continue;
    unused.Add({&messages::kSecondRowsUnused}, second.PlaceOf(row),
               second.cell(row, second_column));
  }
  unused.AppendTo(table.notes);

  table.data_rows = std::move(kept);
  for (const auto& [alias, at] : second.aliases)
    table.aliases.emplace_back(alias, table.header.size() + at);
  Table own;
  own.header = table.header;
  for (size_t i = 0; i < second.header.size(); ++i) {
    const std::string& name = second.header[i];
    const auto same = FindColumn(own, "", "", {name.c_str()});
    const bool taken = !name.empty() && (!same.ok() || *same);
    table.header.push_back(taken ? "joined_" + name : name);
    if (taken && i != second_column)
      table.notes.push_back({&messages::kJoinedColumnRenamed, {{"column", name}}});
  }
  table.joined = std::make_shared<Table>(std::move(second));
}

}  // namespace caravan
