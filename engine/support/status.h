// Early returns for absl::Status, and what each code means in Caravan.
//
//   InvalidArgument, NotFound, AlreadyExists, FailedPrecondition   the request is wrong: change it
//   Unauthenticated, PermissionDenied                              ask the coordinator
//   Unavailable, DeadlineExceeded                                  try again as it is
//   Aborted                                                        another process holds the file
//   ResourceExhausted                                              a full disk, or a stated limit
//   DataLoss                                                       stored or received bytes are bad
#pragma once

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"

#define RETURN_IF_ERROR(expression)                                                  \
  do {                                                                               \
    if (absl::Status early_exit = (expression); !early_exit.ok()) return early_exit; \
  } while (false)

#define CARAVAN_JOIN_INNER(a, b) a##b
#define CARAVAN_JOIN(a, b) CARAVAN_JOIN_INNER(a, b)
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define CARAVAN_ASSIGN(holder, target, expression) \
  auto holder = (expression);                      \
  if (!holder.ok()) return holder.status();        \
  target = *std::move(holder)
// NOLINTEND(bugprone-macro-parentheses)
#define ASSIGN_OR_RETURN(target, expression) \
  CARAVAN_ASSIGN(CARAVAN_JOIN(held_, __COUNTER__), target, expression)

namespace caravan {

template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

template <typename... Parts>
absl::Status Refused(const Parts&... parts) {
  return absl::FailedPreconditionError(absl::StrCat(parts...));
}

template <typename... Parts>
absl::Status Damaged(const Parts&... parts) {
  return absl::DataLossError(absl::StrCat(parts...));
}

// The same failure, with the place where it happened in front. The places are also kept apart,
// each ended by a NUL, for a face that words the failure itself.
inline absl::Status At(absl::string_view place, const absl::Status& status) {
  if (status.ok()) return status;
  absl::Status placed(status.code(), absl::StrCat(place, ": ", status.message()));
  status.ForEachPayload(
      [&placed](absl::string_view key, const absl::Cord& value) { placed.SetPayload(key, value); });
  placed.SetPayload("caravan/places",
                    absl::Cord(absl::StrCat(
                        place, absl::string_view("\0", 1),
                        std::string(status.GetPayload("caravan/places").value_or(absl::Cord())))));
  return placed;
}

// Gives a failure a stable code, by which a screen can say it in the user's language.
inline absl::Status Because(absl::string_view cause, absl::Status status) {
  status.SetPayload("caravan/cause", absl::Cord(cause));
  return status;
}

// A stated limit was reached, as opposed to a disk being full.
template <typename... Parts>
absl::Status OverLimit(const Parts&... parts) {
  return Because("limit", absl::ResourceExhaustedError(absl::StrCat(parts...)));
}

// The code that Because() gave, or empty.
inline std::string CauseOf(const absl::Status& status) {
  return std::string(status.GetPayload("caravan/cause").value_or(absl::Cord()));
}

// Whether the same call may succeed if it is simply made again.
inline bool IsRetryable(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status);
}

}  // namespace caravan
