// The errors of accounts and of the server's address.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kShortPassword = {
    "short_password", "choose a password of at least {least} characters; a few words will do"};
inline constexpr ErrorKind kOutOfMemory = {"out_of_memory",
                                           "the server is short of memory; try again",
                                           absl::StatusCode::kResourceExhausted};
inline constexpr ErrorKind kBadName = {"bad_name",
                                       "give a name of one line and up to {most} characters"};
inline constexpr ErrorKind kLinkExpired = {
    "link_expired",
    "this link has been used or has expired; `caravan account` on the server makes a new one",
    absl::StatusCode::kUnauthenticated};
inline constexpr ErrorKind kNameTaken = {
    "name_taken", "an account has that name; remove it first, or choose another",
    absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kUnknownAccount = {"unknown_account", "there is no such account",
                                              absl::StatusCode::kNotFound};
inline constexpr ErrorKind kLastCoordinator = {"last_coordinator",
                                               "that is the last coordinator; add another first",
                                               absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kWrongLogin = {"wrong_login", "the name or the password is wrong",
                                          absl::StatusCode::kUnauthenticated};
inline constexpr ErrorKind kBadUrl = {
    "bad_url", "\"{url}\" is not a web address; give one such as https://survey.example.org"};

}  // namespace caravan::messages
