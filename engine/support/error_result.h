// An error as the command lines, the routes and the C API report it: a code with values.
#pragma once

#include <initializer_list>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/support/json_fields.h"
#include "engine/support/status.h"

namespace caravan {

// An error that a user can meet. Declare it in its folder's messages.h.
struct ErrorKind {
  const char* code;     // Stable: scripts and translations rely on it.
  const char* pattern;  // English, with the placeholders of a WarningKind.
  absl::StatusCode status = absl::StatusCode::kInvalidArgument;
};

// A warning or an error as data, fit to be kept or to be a value of another.
struct Notice {
  std::string code;
  Json values = Json::object();
  std::string text;  // In English.
  CARAVAN_JSON_FIELDS(Notice, code, values, text)
};
Notice NoticeOf(const Warning& warning);
Notice NoticeOf(const absl::Status& status);

struct NamedValue {
  template <typename T>
  NamedValue(const char* key, const T& given) : name(key) {
    if constexpr (std::is_same_v<T, absl::string_view>) {
      value = std::string(given);
    } else if constexpr (std::is_same_v<T, absl::Status>) {
      value = ToJson(NoticeOf(given));
    } else {
      value = given;
    }
  }

  const char* name;
  Json value;
};

// The failure of that kind, in English, with its code and values.
absl::Status MakeError(const ErrorKind& kind, std::initializer_list<NamedValue> values = {});

// Because(), with the values that the message speaks of, as an object.
absl::Status Because(absl::string_view cause, const Json& values, absl::Status status);

struct ErrorResult {
  std::string error;  // In English.
  // The failure's own code, or else its status code's name, such as "invalid_argument".
  std::string code;
  Json values;
  Omittable<std::vector<std::string>> places =
      {};  // What At() put in front, such as a file's name.
  CARAVAN_JSON_FIELDS(ErrorResult, error, code, values, places)
};
ErrorResult DescribeError(const absl::Status& status);

}  // namespace caravan
