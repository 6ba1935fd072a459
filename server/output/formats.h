// A table as a file. In each format text stays text, and all but CSV carry the codebook inside.
#pragma once

#include <array>
#include <string>

#include "absl/status/statusor.h"
#include "server/output/sheet.h"

namespace caravan {

// As their files' endings. "dta" is Stata's, and "sav" SPSS's.
constexpr std::array<const char*, 5> kFormats = {"csv", "xlsx", "geojson", "dta", "sav"};

absl::StatusOr<std::string> Encode(const Sheet& sheet, absl::string_view format);

}  // namespace caravan
