#pragma once

#include <sstream>

#include "absl/strings/str_join.h"
#include "server/output/tables.h"

namespace caravan {

// What `caravan frame` prints for a file, or its complaint.
inline std::string CleanCsv(const std::string& file, const FrameOptions& options = {}) {
  const absl::StatusOr<Frame> frame = ReadFrame(file, options);
  if (!frame.ok()) return std::string(frame.status().message());
  std::ostringstream out;
  WriteCsv(FrameSheet(*frame), out);
  return out.str();
}

// The warnings that come with that, one to a line.
inline std::string FrameWarnings(const std::string& file, const FrameOptions& options = {}) {
  const absl::StatusOr<Frame> frame = ReadFrame(file, options);
  return frame.ok() ? absl::StrJoin(WarningTexts(frame->warnings), "\n") : "refused";
}

}  // namespace caravan
