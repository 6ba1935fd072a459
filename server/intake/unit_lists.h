// Files that name units of a frame: an initial sample, those ruled out, links, and domains' sizes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/sampling/neighbours.h"
#include "server/intake/frame.h"

namespace caravan {

// Rows of the frame. From the column `id`; where there is also a column `initial_sample`, only the
// rows with a 1 in it.
absl::StatusOr<std::vector<uint32_t>> ReadInitialSample(std::string bytes, const Frame& frame,
                                                        const ReadOptions& options);

// From the columns `id` and `reason`, into the frame.
absl::Status ReadRuledOut(std::string bytes, const ReadOptions& options, Frame& frame);

// Pairs of rows of the frame, from the columns `from` and `to`, or else the first two.
absl::StatusOr<Links> ReadLinks(std::string bytes, const Frame& frame, const ReadOptions& options);

// For each domain, its number of units from each date (in milliseconds) on.
using DomainSizes = std::map<std::string, std::map<int64_t, uint64_t>>;
absl::StatusOr<DomainSizes> ReadDomainSizes(std::string bytes, const ReadOptions& options);

// The start of a day written as 2026-03-31, in UTC.
absl::StatusOr<int64_t> ParseDate(absl::string_view text);

}  // namespace caravan
