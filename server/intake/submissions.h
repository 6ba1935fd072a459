// A table from ODK Central or Kobo together with, for a repeat group, the submissions that its rows
// belong to. Any other table stands alone.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/intake/read_table.h"

namespace caravan {

class Submissions {
 public:
  struct Column {
    bool of_parent = false;
    size_t index = 0;
  };

  // Rows whose submission is not among the parents, as a rejected one is not, are left out.
  static absl::StatusOr<Submissions> Read(const std::string& bytes, const ReadOptions& options,
                                          const std::optional<NamedFile>& parents);

  const Table& table() const { return table_; }
  bool lacks_parents() const { return lacks_parents_; }
  // As FindColumn(), in the table itself and then among the parents.
  absl::StatusOr<std::optional<Column>> Find(const std::string& option, const std::string& given,
                                             const std::vector<const char*>& usual) const;
  const Table& TableOf(Column column) const { return column.of_parent ? parents_ : table_; }
  size_t RowOf(size_t row, Column column) const { return column.of_parent ? parent_of_[row] : row; }
  absl::string_view cell(size_t row, Column column) const {
    return TableOf(column).cell(RowOf(row, column), column.index);
  }
  // For each row, a short name that stays the same from one export to the next. None where the
  // file gives none.
  std::vector<std::string> RowKeys() const;

 private:
  absl::Status LinkToParents();

  Table table_, parents_;
  std::vector<size_t> parent_of_;
  bool lacks_parents_ = false;
};

}  // namespace caravan
