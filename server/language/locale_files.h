// The files of web/locales, which are built into the program.
#pragma once

#include <vector>

#include "absl/strings/string_view.h"

namespace caravan {

struct LocaleFile {
  absl::string_view path;  // Such as "/fr/messages/intake.json".
  absl::string_view bytes;
};

// Defined by the build: see cmake/embed.cmake.
const std::vector<LocaleFile>& LocaleFiles();

}  // namespace caravan
