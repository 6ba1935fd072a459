#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace caravan {

using Json = nlohmann::ordered_json;

// One line. Numbers keep full precision, and bytes that are not UTF-8 become U+FFFD.
inline std::string JsonText(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace caravan
