// The errors of addresses and arguments.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBadAddress = {
    "bad_address", "\"{address}\" is not an address; give HOST:PORT, such as 127.0.0.1:7070"};
inline constexpr ErrorKind kWrongType = {
    "wrong_type",
    "give \"{name}\" as {type|count=a whole number of 0 or more|number=a number|texts=a list of "
    "texts|counts=a list of whole numbers|flag=true or false}"};
inline constexpr ErrorKind kUnknownWord = {"unknown_word", "give \"{name}\" as one of {words}"};

}  // namespace caravan::messages
