#include "engine/sampling/allocation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "engine/sampling/messages.h"
#include "engine/sampling/proportional.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

double OneDrawVariance(std::span<const double> measures, std::span<const double> guide) {
  const double measure = std::accumulate(measures.begin(), measures.end(), 0.0);
  const double total = std::accumulate(guide.begin(), guide.end(), 0.0);
  double variance = 0;
  for (size_t i = 0; i < guide.size(); ++i) {
    const double error = guide[i] * measure / measures[i] - total;
    variance += error * error * measures[i] / measure;
  }
  const auto units = static_cast<double>(guide.size());
  return variance > 1e-20 * total * total ? variance * units / (units - 1) : 0;
}

}  // namespace

absl::StatusOr<std::vector<uint32_t>> AllocateInProportion(std::span<const double> measures,
                                                           std::span<const uint32_t> lengths,
                                                           uint32_t size) {
  ASSIGN_OR_RETURN(const std::vector<double> overall, ProportionalToSize(measures, size));
  if (size < lengths.size()) {
    return MakeError(messages::kSizeBelowStrata, {{"strata", lengths.size()}, {"size", size}});
  }
  std::vector<double> shares;
  auto begin = overall.begin();
  for (const uint32_t length : lengths) {
    const auto end = begin + static_cast<std::ptrdiff_t>(length);
    shares.push_back(std::accumulate(begin, end, 0.0));
    begin = end;
  }
  return Apportion(shares, lengths, size);
}

absl::StatusOr<std::vector<uint32_t>> AllocateByNeyman(std::span<const double> measures,
                                                       std::span<const double> guide,
                                                       std::span<const uint32_t> lengths,
                                                       uint32_t size) {
  RETURN_IF_ERROR(AllocateInProportion(measures, lengths, size).status());
  std::vector<double> variances;
  size_t begin = 0;
  for (const uint32_t length : lengths) {
    variances.push_back(
        OneDrawVariance(measures.subspan(begin, length), guide.subspan(begin, length)));
    begin += length;
  }
  if (*std::max_element(variances.begin(), variances.end()) == 0) {
    return MakeError(messages::kNeymanNeedsCases);
  }
  // Each further PSU goes where it takes most from the variance, which is optimal in whole numbers.
  std::vector<uint32_t> sizes(lengths.size(), 1);
  std::priority_queue<std::pair<double, int64_t>> gains;
  const auto offer = [&](size_t h) {
    const double gain = sizes[h] == 1 ? INFINITY : variances[h] / sizes[h] / (sizes[h] + 1);
    if (sizes[h] < lengths[h]) gains.emplace(gain, -static_cast<int64_t>(h));
  };
  for (size_t h = 0; h < sizes.size(); ++h) offer(h);
  for (size_t given = sizes.size(); given < size; ++given) {
    const auto h = static_cast<size_t>(-gains.top().second);
    gains.pop();
    ++sizes[h];
    offer(h);
  }
  return sizes;
}

}  // namespace caravan
