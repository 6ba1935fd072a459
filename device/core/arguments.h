// Typed reading of an action's JSON arguments. The first fault is kept, and Finish() reports it.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "absl/status/status.h"
#include "engine/support/json.h"

namespace caravan {

class Arguments {
 public:
  // `json` must outlive this.
  explicit Arguments(const Json* json);

  std::string Text(const char* name);
  uint64_t Count(const char* name);
  // Absent and null are the same.
  std::optional<uint64_t> OptionalCount(const char* name);
  std::optional<double> OptionalNumber(const char* name);
  bool Flag(const char* name);

  // Also refuses an argument that was never asked for: a misspelt one must not pass unnoticed.
  absl::Status Finish() const;

 private:
  const Json* Find(const char* name);
  void Complain(const char* name, const char* kind);

  const Json* json_;
  std::set<std::string> asked_;
  absl::Status status_;
};

}  // namespace caravan
