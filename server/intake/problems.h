// A file's problems, gathered so that all can be told at once.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"

namespace caravan {

class Problems {
 public:
  // `kind` says what is wrong and how to mend it; `label` helps to find the row.
  void Add(const std::string& kind, size_t line, absl::string_view label);
  void Add(const std::string& kind, absl::string_view place, absl::string_view label);
  // One that is of no single row. OK adds nothing.
  void Add(const absl::Status& status);
  void Add(const Problems& others);

  bool empty() const { return kinds_.empty(); }
  // One for each kind.
  std::vector<std::string> Sentences() const;
  absl::Status ToStatus() const;

 private:
  struct Rows {
    std::string listed;
    size_t count = 0;
  };
  std::vector<std::pair<std::string, Rows>> kinds_;
};

}  // namespace caravan
