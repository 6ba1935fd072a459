// Which groups' results to hide, so that a small number of cases cannot be worked out from the
// rest.
#pragma once

#include <optional>
#include <vector>

#include "server/analysis/headline_result.h"

namespace caravan {

// From 1 to one less than `below`.
inline bool IsSmallCount(double count, double below) { return count > 0 && count < below; }

// Whether the group has few cases, or few people who are no cases.
bool HasSmallCount(const GroupRow& group, double below);

// To two significant digits, as weighted figures are shown where small counts are hidden.
double TwoDigits(double value);

// `groups` divide the people of `all`. Returns those that may be shown: each that has a small count
// is left out, and so are others until every small count could have been another without a change
// in the number of cases or in the rounded prevalence of `all`. Nothing if leaving out all of them
// is not enough; the number of cases must then be hidden too.
std::optional<std::vector<const GroupRow*>> GroupsSafeToShow(const GroupRow& all,
                                                             std::vector<const GroupRow*> groups,
                                                             double below);

}  // namespace caravan
