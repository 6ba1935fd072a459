// QR codes, for a terminal and for print.
#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace caravan {

// Block characters, two modules to a line. They draw the light modules, as a dark terminal needs.
absl::StatusOr<std::string> QrText(const std::string& content);
absl::StatusOr<std::string> QrSvg(const std::string& content);

}  // namespace caravan
