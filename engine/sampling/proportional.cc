#include "engine/sampling/proportional.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

#include "engine/sampling/messages.h"
#include "engine/support/status.h"

namespace caravan {

absl::StatusOr<std::vector<double>> ProportionalToSize(std::span<const double> sizes,
                                                       uint32_t sample) {
  if (sample == 0) return MakeError(messages::kEmptySample);
  if (sample > sizes.size()) {
    return MakeError(messages::kSampleOverFrame, {{"size", sample}, {"psus", sizes.size()}});
  }
  for (const double size : sizes) {
    if (!(size > 0 && std::isfinite(size)))
      return MakeError(messages::kSizeNotPositive, {{"size", size}});
  }
  if (sample == sizes.size()) return std::vector<double>(sizes.size(), 1);

  // Summing from the smallest up keeps the small sizes exact beside a giant.
  std::vector<double> sorted(sizes.begin(), sizes.end());
  std::sort(sorted.begin(), sorted.end());
  const size_t never_capped = sizes.size() - sample + 1;
  double sum = 0;
  double scale = 0;
  for (size_t count = 1; count <= sorted.size(); ++count) {
    sum += sorted[count - 1];
    if (count < never_capped) continue;
    // The `count` smallest share what the others, each capped at 1, leave.
    const double trial = static_cast<double>(count - never_capped + 1) / sum;
    if (count > never_capped && trial * sorted[count - 1] > 1) break;
    scale = trial;
  }

  std::vector<double> probabilities;
  probabilities.reserve(sizes.size());
  for (const double size : sizes) {
    const double probability = size * scale;
    probabilities.push_back(probability > 1 - 1e-14 ? 1 : probability);
  }
  return probabilities;
}

std::vector<uint32_t> Apportion(std::span<const double> shares, std::span<const uint32_t> most,
                                uint32_t total) {
  // Each further unit goes to whoever is furthest below its share; the earlier wins a tie.
  std::vector<uint32_t> counts(shares.size(), 1);
  std::priority_queue<std::pair<double, int64_t>> wanting;
  const auto offer = [&](size_t i) {
    if (counts[i] < most[i]) wanting.emplace(shares[i] - counts[i], -static_cast<int64_t>(i));
  };
  // Those steps would reach the whole parts first, if the total allows them.
  std::vector<uint32_t> whole(shares.size());
  for (size_t i = 0; i < shares.size(); ++i)
    whole[i] = static_cast<uint32_t>(std::clamp<double>(shares[i], 1, most[i]));
  if (std::accumulate(whole.begin(), whole.end(), uint64_t{0}) <= total) counts = whole;
  for (size_t i = 0; i < shares.size(); ++i) offer(i);
  for (uint32_t given = std::accumulate(counts.begin(), counts.end(), 0U); given < total; ++given) {
    const auto i = static_cast<size_t>(-wanting.top().second);
    wanting.pop();
    ++counts[i];
    offer(i);
  }
  return counts;
}

}  // namespace caravan
