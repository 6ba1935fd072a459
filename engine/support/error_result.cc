#include "engine/support/error_result.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"

namespace caravan {
namespace {

constexpr char kValuesPayload[] = "caravan/values";

}  // namespace

absl::Status Because(absl::string_view cause, const Json& values, absl::Status status) {
  status.SetPayload(kValuesPayload, absl::Cord(JsonText(values)));
  return Because(cause, std::move(status));
}

absl::Status MakeError(const ErrorKind& kind, std::initializer_list<NamedValue> values) {
  Json object = Json::object();
  for (const NamedValue& one : values) object[one.name] = one.value;
  return Because(kind.code, object, absl::Status(kind.status, FillPattern(kind.pattern, object)));
}

Notice NoticeOf(const Warning& warning) {
  return {warning.kind->code, warning.values, warning.Text()};
}

Notice NoticeOf(const absl::Status& status) {
  const std::string cause = CauseOf(status);
  return {cause.empty() ? absl::AsciiStrToLower(absl::StatusCodeToString(status.code())) : cause,
          Json::parse(std::string(status.GetPayload(kValuesPayload).value_or(absl::Cord("{}"))),
                      nullptr, false),
          std::string(status.message())};
}

ErrorResult DescribeError(const absl::Status& status) {
  Notice notice = NoticeOf(status);
  ErrorResult result = {std::move(notice.text), std::move(notice.code), std::move(notice.values)};
  if (const auto places = status.GetPayload("caravan/places")) {
    result.places.emplace() =
        absl::StrSplit(std::string(*places), absl::ByChar('\0'), absl::SkipEmpty());
  }
  return result;
}

}  // namespace caravan
