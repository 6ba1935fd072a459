// What each row of a laboratory's file would do to the survey. Nothing is written here.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/field/lab_matching.h"

namespace caravan {

struct RowOutcome {
  enum class Kind { kChange, kUnchanged, kUnmatched, kConflicting, kUnreadable };

  Kind kind = Kind::kUnchanged;
  Notice why = {};  // Why it is not used; for a change, what a reader might not expect.
  // Of a change:
  std::string team = {};
  v1::LabResult result = {};
  Notice before = {};  // The subject's result before the file, and after all of it.
  Notice after = {};

  bool used() const { return kind <= Kind::kUnchanged; }
};
inline constexpr std::array<const char*, 5> kRowOutcomeNames = {"changes", "unchanged", "unmatched",
                                                                "conflicting", "unreadable"};

struct ReviewOptions {
  bool withdraw = false;       // A row with no result withdraws the earlier result of its test.
  std::optional<bool> retest;  // ACS over people: the rows are of retests, or of first tests.
  bool seen_before = false;    // This very file has been imported.
  bool may_repeat = false;     // The rows may be older than results that are recorded.
};

// One for each row.
std::vector<RowOutcome> ReviewRows(const LabMatcher& matcher, const std::vector<LabRow>& rows,
                                   const ReviewOptions& options);

}  // namespace caravan
