// What the type column of an XLSForm may say.
#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace caravan {

struct RowType {
  enum class Kind { kQuestion, kGroup, kRepeat, kEndGroup, kEndRepeat };
  Kind kind = Kind::kQuestion;
  std::string name = {};     // The standard one of its spellings.
  std::string control = {};  // Its element in the body; empty if it is not asked.
  std::string bound = {};    // Its type in the model.
  std::string preload = {};
  std::string list = {};
  bool or_other = false;
};

absl::StatusOr<RowType> ParseRowType(absl::string_view cell);

}  // namespace caravan
