// A file's problems, gathered so that all can be told at once.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/support/warning.h"

namespace caravan {

// Where a row is, as its format counts them.
struct RowPlace {
  const char* word = "line";  // Or "row", or "feature".
  size_t number = 0;
  bool second_file = false;
  size_t cells = 0;            // If above 0, the place says how many cells the row has.
  absl::string_view psu = {};  // If set, the row is named by this id alone.

  Warning Phrase() const;
};

class Problems {
 public:
  // `kind` says what is wrong and how to mend it; `label` helps to find the row.
  void Add(const Warning& kind, const RowPlace& place, absl::string_view label);
  void Add(const Warning& kind, const RowPlace& place, Warning label);
  // One that is of no single row. OK adds nothing.
  void Add(const Warning& kind) { kinds_.push_back({kind}); }
  void Add(const absl::Status& status);
  void Add(const Problems& others);

  bool empty() const { return kinds_.empty(); }
  // Adds one for each kind, with its rows.
  void AppendTo(Warnings& warnings) const;
  absl::Status ToStatus() const;

 private:
  struct Kind {
    Warning what;
    Json rows = Json::array();
    size_t count = 0;
  };
  // Counts a row of that kind. Returns the list to name it in, or null if that is full.
  Json* Count(const Warning& kind);

  std::vector<Kind> kinds_;
};

// A failure as a problem of a file.
Warning FaultOf(const absl::Status& status);

}  // namespace caravan
