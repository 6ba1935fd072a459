// Typed reading of an action's JSON arguments. The first fault is kept, and Finish() reports it.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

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
  std::optional<std::string> OptionalText(const char* name);
  // Empty if absent.
  std::vector<std::string> TextList(const char* name);
  std::vector<uint64_t> CountList(const char* name);
  // One of `words`, as the value of that index.
  template <typename Enum>
  std::optional<Enum> OptionalWord(const char* name, std::span<const char* const> words) {
    const std::optional<size_t> index = WordIndex(name, words);
    return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
  }
  bool Flag(const char* name);
  bool HasAny(std::initializer_list<const char*> names);
  bool empty() const { return json_->empty(); }

  // Also refuses an argument that was never asked for: a misspelt one must not pass unnoticed.
  absl::Status Finish() const;

 private:
  const Json* Find(const char* name);
  std::optional<size_t> WordIndex(const char* name, std::span<const char* const> words);
  void Complain(const char* name, absl::string_view kind);

  const Json* json_;
  std::set<std::string> asked_;
  absl::Status status_;
};

}  // namespace caravan
