#include "engine/support/arguments.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/support/messages.h"
#include "engine/support/status.h"

namespace caravan {

Arguments::Arguments(const Json* json) : json_(json) {
  if (!json->is_object()) status_ = Invalid("the arguments must be one JSON object, in UTF-8");
}

const Json* Arguments::Find(const char* name) {
  asked_.insert(name);
  const auto found = json_->find(name);
  return found == json_->end() || found->is_null() ? nullptr : &*found;
}

void Arguments::Complain(const char* name, absl::string_view kind) {
  status_.Update(MakeError(messages::kWrongType, {{"name", name}, {"type", kind}}));
}

std::string Arguments::Text(const char* name) {
  const Json* value = Find(name);
  if (value != nullptr && value->is_string()) return value->get<std::string>();
  Complain(name, "text");
  return "";
}

uint64_t Arguments::Count(const char* name) {
  const std::optional<uint64_t> count = OptionalCount(name);
  if (!count) Complain(name, "count");
  return count.value_or(0);
}

std::optional<uint64_t> Arguments::OptionalCount(const char* name) {
  const Json* value = Find(name);
  if (value == nullptr) return std::nullopt;
  if (value->is_number_unsigned() || (value->is_number_integer() && value->get<int64_t>() >= 0)) {
    return value->get<uint64_t>();
  }
  Complain(name, "count");
  return std::nullopt;
}

std::optional<double> Arguments::OptionalNumber(const char* name) {
  const Json* value = Find(name);
  if (value != nullptr && value->is_number()) return value->get<double>();
  if (value != nullptr) Complain(name, "number");
  return std::nullopt;
}

std::optional<std::string> Arguments::OptionalText(const char* name) {
  return Find(name) == nullptr ? std::nullopt : std::optional(Text(name));
}

std::optional<size_t> Arguments::WordIndex(const char* name, std::span<const char* const> words) {
  const std::optional<std::string> word = OptionalText(name);
  if (!word) return std::nullopt;
  const auto found = std::find(words.begin(), words.end(), *word);
  if (found != words.end()) return found - words.begin();
  status_.Update(
      MakeError(messages::kUnknownWord, {{"name", name}, {"words", absl::StrJoin(words, ", ")}}));
  return std::nullopt;
}

std::vector<std::string> Arguments::TextList(const char* name) {
  const Json* value = Find(name);
  if (value == nullptr) return {};
  if (value->is_array() && std::all_of(value->begin(), value->end(),
                                       [](const Json& item) { return item.is_string(); })) {
    return value->get<std::vector<std::string>>();
  }
  Complain(name, "texts");
  return {};
}

std::vector<uint64_t> Arguments::CountList(const char* name) {
  const Json* value = Find(name);
  if (value == nullptr) return {};
  if (value->is_array() && std::all_of(value->begin(), value->end(), [](const Json& item) {
        return item.is_number_integer() && item >= 0;
      })) {
    return value->get<std::vector<uint64_t>>();
  }
  Complain(name, "counts");
  return {};
}

bool Arguments::HasAny(std::initializer_list<const char*> names) {
  return std::count_if(names.begin(), names.end(),
                       [this](const char* name) { return Find(name) != nullptr; }) > 0;
}

bool Arguments::Flag(const char* name) {
  const Json* value = Find(name);
  if (value != nullptr && value->is_boolean()) return value->get<bool>();
  if (value != nullptr) Complain(name, "flag");
  return false;
}

absl::Status Arguments::Finish() const {
  RETURN_IF_ERROR(status_);
  for (auto entry = json_->begin(); entry != json_->end(); ++entry) {
    if (!asked_.contains(entry.key())) {
      return Invalid("this action has no argument \"", entry.key(), "\"");
    }
  }
  return absl::OkStatus();
}

}  // namespace caravan
